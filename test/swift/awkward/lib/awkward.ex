# Names and text that Swift, Foundation or the generated client have a use for already.
defmodule Awkward.Type do
  use Ash.Type.Enum,
    values: [
      :none,
      :some,
      :self,
      :init,
      :default,
      :Type,
      :raw_value,
      :all_cases,
      :unrecognized,
      :"1st",
      :"a-b",
      :a_b,
      :"\\(x)",
      :"\"",
      :"two\nlines",
      :é
    ]
end

defmodule Awkward.Date do
  use Ash.Type.NewType,
    subtype_of: :union,
    constraints: [
      types: [
        string: [type: :string],
        case: [type: :map, constraints: [fields: [let: [type: :integer]]]],
        unrecognized: [type: :boolean],
        member: [type: :utc_datetime]
      ]
    ]
end

defmodule Awkward.Error do
  use Ash.Resource, data_layer: :embedded, extensions: [AshTypescript.Resource]

  typescript do
    type_name "Error"
  end

  attributes do
    attribute :text, :string, public?: true
    attribute :cause, __MODULE__, public?: true
  end
end

defmodule Awkward.Task do
  @moduledoc "Costs \\(price) */ or \"less\" /* \\\rimport Nothing"
  use Ash.Resource, domain: Awkward.Domain, extensions: [AshTypescript.Resource]

  typescript do
    type_name "Task"
  end

  attributes do
    uuid_primary_key :id
    attribute :kind, Awkward.Type, public?: true, description: "*/ let x = \"\\(y)\" /*\n<#a#>"
    attribute :error, Awkward.Error, public?: true
    attribute :date, Awkward.Date, public?: true
    attribute :grid, {:array, {:array, :integer}}, public?: true
    attribute :anything, :term, public?: true
    attribute :self, :string, public?: true
    attribute :init, :string, public?: true
    attribute :class, :string, public?: true
    attribute :protocol, :string, public?: true
    attribute :default, :string, public?: true
    attribute :in, :string, public?: true
    attribute :is, :string, public?: true
    attribute :where, :string, public?: true
    attribute :while, :string, public?: true
    attribute :func, :string, public?: true
    attribute :let, :string, public?: true
    attribute :var, :string, public?: true
    attribute :try, :string, public?: true
    attribute :await, :string, public?: true
    attribute :any, :string, public?: true
    attribute :some, :string, public?: true
    attribute :none, :string, public?: true
    attribute :each, :string, public?: true
    attribute :inout, :string, public?: true
    attribute :operator, :string, public?: true
    attribute :extension, :string, public?: true
    attribute :type, :string, public?: true
    attribute :description, :string, public?: true
    attribute :debug_description, :string, public?: true
    attribute :raw_value, :string, public?: true
    attribute :hash_value, :string, public?: true
    attribute :hash, :string, public?: true
    attribute :string_value, :string, public?: true
    attribute :int_value, :string, public?: true
    attribute :encode, :string, public?: true
    attribute :encoder, :string, public?: true
    attribute :decoder, :string, public?: true
    attribute :container, :string, public?: true
    attribute :coding_keys, :string, public?: true
    attribute :ash_value, :string, public?: true
    attribute :ash_pick, :string, public?: true
    attribute :value, :string, public?: true
    attribute :absent, :string, public?: true
    attribute :fields, :string, public?: true
    attribute :open, :string, public?: true
    attribute :get, :string, public?: true
    attribute :set, :string, public?: true
    attribute :async, :string, public?: true
    attribute :actor, :string, public?: true
  end

  identities do
    identity :default, [:in, :encoder]
  end

  relationships do
    belongs_to :super, __MODULE__, public?: true
  end

  calculations do
    calculate :return, :string, expr(^arg(:in)) do
      public? true
      argument :in, :string, allow_nil?: false
      argument :fields, :integer, default: 1
      argument :self, :integer
    end
  end

  actions do
    defaults [:read, :destroy, create: :*, update: :*]

    action :throw, {:array, Awkward.Type} do
      description "*/ \\(x)"
      argument :input, Awkward.Error, allow_nil?: false
      run fn _input, _context -> {:ok, []} end
    end

    action :nothing do
      run fn _input, _context -> :ok end
    end
  end
end

defmodule Awkward.Domain do
  use Ash.Domain, extensions: [AshTypescript.Rpc]

  typescript_rpc do
    resource Awkward.Task do
      rpc_action :repeat, :read
      rpc_action :init, :create
      rpc_action :subscript, :update, identities: [:_primary_key, :default]
      rpc_action :deinit, :destroy
      rpc_action :guard, :throw
      rpc_action :validate_guard, :throw
      rpc_action :headers, :nothing
      rpc_action :ash_data, :nothing
    end
  end

  resources do
    resource Awkward.Task
  end
end

defmodule Awkward.Manifest do
  use AshTypescript.Manifest, otp_app: :awkward
end
