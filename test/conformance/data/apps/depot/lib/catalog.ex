defmodule Depot.Catalog do
  use Ash.Domain, otp_app: :depot

  authorization do
    authorize :by_default
  end

  resources do
    resource Depot.Order do
      define :place_order, action: :place, args: [:reference, {:optional, :lines}]
      define :ship
      define_calculation :order_total, calculation: :total, args: [:_record, {:arg, :rate}]
    end

    resource Depot.Line
    resource Depot.Customer
    resource Depot.Label
    resource Depot.Labelling
  end
end
