import Config
config :game, ash_domains: [Game.World]
config :ash_lua, run_endpoint: "/lua/run", output_field_formatter: :camel_case
