/** The two client libraries. Each reads its own extensions, sections, callbacks and config. */
export type Side = "typescript" | "kotlin";

export const SIDES: readonly Side[] = ["typescript", "kotlin"];

export const LIBRARIES = {
  typescript: {
    language: "TypeScript",
    app: "ash_typescript",
    resourceExtension: "AshTypescript.Resource",
    rpcExtension: "AshTypescript.Rpc",
    section: "typescript",
    rpcSection: "typescript_rpc",
    fieldNamesCallback: "typescript_field_names",
    typeNameCallback: "typescript_type_name",
    queryOptionPrefix: "ts",
    mappedValue: "string",
  },
  kotlin: {
    language: "Kotlin",
    app: "ash_kotlin_multiplatform",
    resourceExtension: "AshKotlinMultiplatform.Resource",
    rpcExtension: "AshKotlinMultiplatform.Rpc",
    section: "kotlin_multiplatform",
    rpcSection: "kotlin_rpc",
    fieldNamesCallback: "interop_field_names",
    typeNameCallback: "interop_type_name",
    queryOptionPrefix: "kotlin",
    mappedValue: "atom",
  },
} as const;

export function bySide<T>(create: (side: Side) => T): Record<Side, T> {
  return { typescript: create("typescript"), kotlin: create("kotlin") };
}
