defmodule Shop.Reports do
  require Ash.Query

  alias Shop.Order

  def unpaid_totals(minimum) do
    Order
    |> Ash.Query.filter(is_nil(paid_at) and total > ^minimum)
    |> Ash.Query.sort(total: :desc)
    |> Ash.Query.load(:customer)
    |> Ash.read!()
    |> Enum.map(&{&1.customer.id, &1.total})
  end

  def place_order(customer_id, total) do
    Ash.create!(Order, %{customer_id: customer_id, total: total})
  end
end
