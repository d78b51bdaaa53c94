defmodule Game.MixProject do
  use Mix.Project
  def project, do: [app: :game, deps: []]
end
