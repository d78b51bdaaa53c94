/** What `Macro.camelize/1` returns. Only ASCII letters change case. */
export function camelize(name: string): string {
  let result = "";
  let after: "start" | "underscore" | "letter" = "start";
  for (const character of name) {
    if (character === "_") {
      if (after === "letter") after = "underscore";
    } else if (character === "/") {
      result += ".";
      after = "start";
    } else {
      const isLower = character >= "a" && character <= "z";
      const isDigit = character >= "0" && character <= "9";
      if (after === "underscore" && !isLower && !isDigit) result += "_";
      result += after !== "letter" && isLower ? character.toUpperCase() : character;
      after = "letter";
    }
  }
  return result;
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
