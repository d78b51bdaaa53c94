defmodule Depot.Line do
  use Ash.Resource, domain: Depot.Catalog, data_layer: Ash.DataLayer.Ets

  attributes do
    integer_primary_key :id
    attribute :position, :integer
    attribute :quantity, :integer
  end

  relationships do
    belongs_to :order, Depot.Order
  end

  actions do
    defaults [:read, :destroy, create: [:quantity]]
    update :reserve
  end
end

defmodule Depot.Customer do
  use Ash.Resource, domain: Depot.Catalog, data_layer: Ash.DataLayer.Ets

  attributes do
    uuid_primary_key :id
    attribute :name, :string
  end

  relationships do
    has_many :orders, Depot.Order
  end

  actions do
    defaults [:read]
  end
end

defmodule Depot.Label do
  use Ash.Resource, domain: Depot.Catalog, data_layer: Ash.DataLayer.Ets

  attributes do
    uuid_primary_key :id
    attribute :name, :string
  end

  actions do
    defaults [:read]
  end
end

defmodule Depot.Labelling do
  use Ash.Resource, domain: Depot.Catalog, data_layer: Ash.DataLayer.Ets

  relationships do
    belongs_to :order, Depot.Order, primary_key?: true, allow_nil?: false
    belongs_to :label, Depot.Label, primary_key?: true, allow_nil?: false
  end

  actions do
    defaults [:read]
  end
end
