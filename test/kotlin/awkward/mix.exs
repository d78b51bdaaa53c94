defmodule Awkward.MixProject do
  use Mix.Project

  def project, do: [app: :awkward, deps: deps(), version: "0.1.0"]

  defp deps, do: [{:ash_typescript, "~> 0.17.3"}, {:ash_kotlin_multiplatform, "~> 0.2.0"}]
end
