/** How a server's requests and replies differ from those of ash_typescript's. */
export interface Dialect {
  /** `flat` errors have one `field` and a finished message. `both` have `fields` and `path` as well. */
  errors: "detailed" | "flat" | "both";
  /**
   * A validation that ran has `success: true`, and its verdict in `valid`. Only creates and updates
   * are validated.
   */
  validatesWithVerdict: boolean;
  /** A mutation's metadata comes inside `data`, beside the record. */
  nestsMetadata: boolean;
  /** When a request without `metadataFields` gets all metadata. `always` ignores that parameter altogether. */
  sendsAllMetadata: "on mutations" | "by default" | "always";
  /** `field_names`, `argument_names` and their like change the keys on the wire. */
  appliesMappings: boolean;
  /** A key of a request is lowercased into an Elixir name, whatever the formatter. */
  lowercasesKeys: boolean;
  /** Calculations and aggregates can be selected. */
  loadsComputed: boolean;
  /** A selection can be nested. Otherwise a field's name selects the whole field. */
  selectsNested: boolean;
  /** The tenant comes from the request's body, and not from the connection. */
  readsTenant: boolean;
  /** A `filter` or `sort` that the action turns off is refused, and not ignored. */
  refusesDisabledOptions: boolean;
}

export const PLAIN_DIALECT: Dialect = {
  errors: "detailed",
  validatesWithVerdict: false,
  nestsMetadata: false,
  sendsAllMetadata: "on mutations",
  appliesMappings: true,
  lowercasesKeys: false,
  loadsComputed: true,
  selectsNested: true,
  readsTenant: true,
  refusesDisabledOptions: false,
};
