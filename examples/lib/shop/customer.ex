defmodule Shop.Customer do
  use Ash.Resource,
    domain: Shop.Sales,
    data_layer: Ash.DataLayer.Ets,
    extensions: [AshTypescript.Resource]

  typescript do
    type_name "Customer"
  end

  attributes do
    uuid_primary_key :id

    attribute :name, :string do
      allow_nil? false
      public? true
      constraints max_length: 80
    end

    attribute :address_line_1, :string, public?: true
    attribute :born_on, :date, public?: true

    # Private, so no client sees its name.
    attribute :flagged?, :boolean, default: false
  end

  relationships do
    has_many :orders, Shop.Order, public?: true
  end

  aggregates do
    count :order_count, :orders, public?: true
  end

  actions do
    defaults [:read, update: :*]

    create :sign_up do
      accept [:name, :address_line_1, :born_on]
      validate present(:address_line_1)
    end
  end
end
