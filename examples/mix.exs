defmodule Shop.MixProject do
  use Mix.Project

  def project do
    [app: :shop, version: "0.1.0", elixir: "~> 1.15", deps: deps()]
  end

  defp deps do
    [
      {:ash, "~> 3.32"},
      {:ash_typescript, "~> 0.17.3"}
    ]
  end
end
