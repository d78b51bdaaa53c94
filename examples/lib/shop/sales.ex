defmodule Shop.Sales do
  use Ash.Domain, otp_app: :shop, extensions: [AshTypescript.Rpc]

  typescript_rpc do
    resource Shop.Customer do
      rpc_action :list_customers, :read
      rpc_action :sign_up, :sign_up
      rpc_action :update_customer, :update
    end

    resource Shop.Order do
      rpc_action :place_order, :create
      rpc_action :search_orders, :search
      rpc_action :top_10_orders, :largest, show_metadata: [:cached?]
      rpc_action :quote_shipping, :quote_shipping
    end
  end

  resources do
    resource Shop.Customer
    resource Shop.Order
  end
end
