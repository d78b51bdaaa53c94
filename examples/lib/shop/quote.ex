defmodule Shop.Quote do
  use Ash.Type.NewType,
    subtype_of: :map,
    constraints: [
      fields: [
        price: [type: :decimal, allow_nil?: false],
        next_day?: [type: :boolean]
      ]
    ]
end
