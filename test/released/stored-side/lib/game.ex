defmodule Game.Quest do
  use Ash.Resource, domain: Game.World, extensions: [AshLua.Resource]

  lua do
    type_name "Quest"
    field_names done?: "finished"
  end

  attributes do
    uuid_primary_key :id
    attribute :done?, :boolean, public?: true
    attribute :until, :date, public?: true
  end

  actions do
    defaults [:read, create: :*]
  end
end

defmodule Game.World do
  use Ash.Domain, extensions: [AshLua.Rpc]

  lua_rpc do
    resource Game.Quest do
      rpc_action :list_quests, :read
      rpc_action :add_quest, :create
    end
  end

  resources do
    resource Game.Quest
  end
end
