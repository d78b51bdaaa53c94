defmodule Awkward.MixProject do
  use Mix.Project

  def project, do: [app: :awkward, deps: [{:ash_typescript, "~> 0.17.3"}], version: "0.1.0"]
end
