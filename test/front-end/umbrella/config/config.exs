import Config

config :library, ash_domains: [Library.Catalog]

config :ash_typescript,
  output_file: "../library_web/assets/js/ash_rpc.ts",
  run_endpoint: "/rpc/run",
  validate_endpoint: "/rpc/validate",
  input_field_formatter: :camel_case,
  output_field_formatter: :camel_case
