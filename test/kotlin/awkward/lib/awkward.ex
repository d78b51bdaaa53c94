# Names and text that Kotlin, its libraries or the generated client have a use for already.
defmodule Awkward.Boolean do
  use Ash.Type.Enum,
    values: [:in, :name, :entries, :"1st", :"a-b", :a_b, :"$x", :"\"", :Companion, :"*/"]
end

defmodule Awkward.Field do
  use Ash.Resource, data_layer: :embedded, extensions: [AshKotlinMultiplatform.Resource]

  kotlin_multiplatform do
    type_name "Field"
  end

  attributes do
    attribute :value, :string, public?: true
    attribute :this, :integer, public?: true, default: 1
  end
end

defmodule Awkward.Empty do
  use Ash.Resource, domain: Awkward.Domain, extensions: [AshKotlinMultiplatform.Resource]

  kotlin_multiplatform do
    type_name "Result"
  end

  attributes do
    uuid_primary_key :id, public?: false
  end

  actions do
    defaults [:read, :create]
  end
end

defmodule Awkward.List do
  @moduledoc "Costs ${price} */ or \"less\" /* \\ $5"
  use Ash.Resource, domain: Awkward.Domain, extensions: [AshKotlinMultiplatform.Resource]

  kotlin_multiplatform do
    type_name "List"
    field_names price: :"$price"
  end

  attributes do
    integer_primary_key :id
    attribute :when, :utc_datetime_usec, public?: true, description: "*/ val x = \"${y}\" /*"
    attribute :class, Awkward.Boolean, public?: true
    attribute :object, Awkward.Field, public?: true
    attribute :fun, :integer, public?: true
    attribute :price, :decimal, public?: true
    attribute :null, :date, public?: true
    attribute :copy, :time, public?: true
    attribute :component1, :naive_datetime, public?: true
    attribute :to_string, :string, public?: true
    attribute :hash_code, :float, public?: true
    attribute :equals, :boolean, public?: true
    attribute :to_json, :map, public?: true
    attribute :any_of, {:array, {:array, :integer}}, public?: true
    attribute :serializer, :term, public?: true
    attribute :also, :string, public?: true
    attribute :ash_pick, :string, public?: true
    attribute :ash_clauses, :string, public?: true
    attribute :ash_keys, :string, public?: true
    attribute :notify, :string, public?: true
    attribute :wait, :string, public?: true
    attribute :get_class, :string, public?: true
    attribute :finalize, :string, public?: true
    attribute :ash_json, :string, public?: true
    attribute :ash_encode, :string, public?: true
    attribute :create, :string, public?: true
    attribute :is_open, :boolean, public?: true
    attribute :open, :boolean, public?: true
    attribute :place, Geo.Point, public?: true

    attribute :is, :union do
      public? true

      constraints types: [
                    string: [type: :string],
                    interface: [type: :map, constraints: [fields: [val: [type: :integer]]]],
                    list: [type: {:array, Awkward.Field}]
                  ]
    end
  end

  relationships do
    belongs_to :super, __MODULE__, attribute_type: :integer, public?: true
    belongs_to :result, Awkward.Empty, public?: true
  end

  calculations do
    calculate :return, :string, expr(^arg(:in)) do
      public? true
      argument :in, :string, allow_nil?: false
      argument :select, :integer
    end
  end

  actions do
    defaults [:read, :destroy, create: :*, update: :*]

    action :throw, {:array, Awkward.Boolean} do
      argument :config, :string, description: "$config"
      argument :excelFile, :integer
      argument :excel_file, :string
      argument :client, Awkward.Field, allow_nil?: false
      run fn _input, _context -> {:ok, []} end
    end
  end
end

defmodule Awkward.Domain do
  use Ash.Domain, extensions: [AshKotlinMultiplatform.Rpc]

  kotlin_rpc do
    resource Awkward.List do
      rpc_action :list_of, :read
      rpc_action :create_list, :create
      rpc_action :update_list, :update
      rpc_action :try, :throw
      rpc_action :validate_try, :throw
      rpc_action :post, :destroy
    end

    resource Awkward.Empty do
      rpc_action :header, :read
      rpc_action :to, :create
    end
  end

  resources do
    resource Awkward.List
    resource Awkward.Empty
  end
end

defmodule Awkward.Manifest do
  use AshKotlinMultiplatform.Manifest, otp_app: :awkward
end
