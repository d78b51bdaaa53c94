defmodule Depot.Address do
  use Ash.Resource, data_layer: :embedded

  attributes do
    attribute :town, :string, public?: true
  end
end

defmodule Depot.Priority do
  use Ash.Type.Enum, values: [:normal, :urgent]
end

defmodule Depot.Code do
  use Ash.Type.NewType, subtype_of: :string, constraints: [max_length: 8]
end

defmodule Depot.Summary do
  use Ash.Resource.Calculation
  def calculate(records, _opts, _context), do: Enum.map(records, & &1.reference)
end

defmodule Depot.Plausible do
  use Ash.Resource.Validation
  def validate(_changeset, _opts, _context), do: :ok
end

defmodule Depot.Recent do
  use Ash.Resource.Preparation
  def prepare(query, _opts, _context), do: query
end

defmodule Depot.Estimate do
  use Ash.Resource.Actions.Implementation
  def run(_input, _opts, _context), do: {:ok, 1}
end

defmodule Depot.IsClerk do
  use Ash.Policy.SimpleCheck
  def describe(_opts), do: "the actor is a clerk"
  def match?(_actor, _context, _opts), do: true
end

defmodule Depot.Broadcaster do
  def broadcast(_topic, _event, _payload), do: :ok
end
