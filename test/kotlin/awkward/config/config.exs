import Config

config :awkward, ash_domains: [Awkward.Domain]

config :ash_kotlin_multiplatform,
  package_name: "com.in.awkward",
  datetime_library: :java_time,
  manifest: Awkward.Manifest
