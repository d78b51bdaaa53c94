import Config

config :depot, ash_domains: [Depot.Catalog]
