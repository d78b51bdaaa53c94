defmodule LibraryWeb.MixProject do
  use Mix.Project

  def project do
    [
      app: :library_web,
      version: "0.1.0",
      config_path: "../../config/config.exs",
      deps_path: "../../deps",
      lockfile: "../../mix.lock",
      deps: [{:library, in_umbrella: true}]
    ]
  end
end
