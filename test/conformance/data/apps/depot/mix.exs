defmodule Depot.MixProject do
  use Mix.Project

  def project do
    [app: :depot, version: "0.1.0", deps: deps()]
  end

  defp deps do
    [{:ash, "~> 3.32"}, {:ash_archival, "~> 2.0"}, {:ash_state_machine, "~> 0.2"}]
  end
end
