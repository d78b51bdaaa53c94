defmodule Desk.Support.Silenced do
  use Ash.Resource, domain: Desk.Support, extensions: [AshTypescript.Resource]

  typescript do
    type_name "Silenced"
  end

  attributes do
    uuid_primary_key :id
    # ash-lens:ignore invalid-field-name
    attribute :line_1, :string, public?: true
    attribute :line_2, :string, public?: true # ash-lens:ignore non-identifier, invalid-field-name
    attribute :line_3, :string, public?: true
  end
end
