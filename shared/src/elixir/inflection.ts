/** What `Macro.camelize/1` returns. Only ASCII letters change case. */
export function camelize(name: string): string {
  return name
    .split("/")
    .map((segment) =>
      segment
        .replace(/^_+/, "")
        .replace(/^[a-z]/, (letter) => letter.toUpperCase())
        .replace(/_+([a-z\d]|$)|_+/g, (_, next: string | undefined) => next?.toUpperCase() ?? "_"),
    )
    .join(".");
}

/** What `Macro.underscore/1` returns. */
export function underscore(name: string): string {
  return name
    .split(".")
    .map((segment) =>
      segment
        .replace(/(?<=.)[A-Z](?=[^A-Z\d_])|(?<=[^A-Z_])[A-Z]/g, "_$&")
        .replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
    )
    .join("/");
}
