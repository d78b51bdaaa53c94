defmodule Awkward.MixProject do
  use Mix.Project

  def project, do: [app: :awkward, version: "0.1.0"]
end
