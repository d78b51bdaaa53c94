defmodule Awkward.MixProject do
  use Mix.Project

  def project, do: [app: :awkward, deps: deps(), version: "0.1.0"]

  defp deps, do: [{:ash_typescript, "~> 0.18.0"}]
end
