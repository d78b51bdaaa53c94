import Config

config :awkward, ash_domains: [Awkward.Domain]

config :ash_typescript,
  manifest: Awkward.Manifest,
  input_field_formatter: :snake_case,
  output_field_formatter: :snake_case

config :ash_kotlin_multiplatform, swift_type_mapping_overrides: [{Ash.Type.UUID, "UUID"}]
