defmodule Shop.Order do
  use Ash.Resource,
    domain: Shop.Sales,
    data_layer: Ash.DataLayer.Ets,
    extensions: [AshTypescript.Resource]

  typescript do
    type_name "Order"
  end

  attributes do
    uuid_primary_key :id
    attribute :total, :decimal, allow_nil?: false, public?: true
    attribute :paid_at, :utc_datetime, public?: true

    attribute :status, :atom do
      public? true
      allow_nil? false
      default :open
      constraints one_of: [:open, :shipped, :cancelled]
    end
  end

  relationships do
    belongs_to :customer, Shop.Customer, allow_nil?: false, public?: true
  end

  actions do
    defaults [:read, create: [:total, :customer_id]]

    read :search do
      argument :paid?, :boolean, default: true
      filter expr(is_nil(paid_at) != ^arg(:paid?))
      pagination offset?: true, default_limit: 20
    end

    read :largest do
      metadata :cached?, :boolean
      prepare build(sort: [total: :desc], limit: 10)
    end

    action :quote_shipping, Shop.Quote do
      argument :postcode, :string, allow_nil?: false
      run fn _input, _context -> {:ok, %{price: Decimal.new("4.50"), next_day?: true}} end
    end
  end
end
