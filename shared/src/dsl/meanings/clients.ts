import { SIDES, LIBRARIES } from "../../sides";
import { FIELDS, followed, keyed, LISTED, LOAD, named, type SectionMeanings } from "../meaning";

// The client libraries' own rules judge these names, so the schema only follows them.

const CLIENT_NAMES: SectionMeanings = {
  field_names: keyed(named(FIELDS), undefined, "unchecked"),
  argument_names: keyed(named("action"), keyed(named("argument")), "unchecked"),
};

const RPC: SectionMeanings = {
  resource: { ...LISTED, ifWrong: "unchecked" },
  action: { ...followed("action"), enters: true },
  read_action: followed("read action"),
  identities: { ...followed("identity"), besides: ["_primary_key"] },
  get_by: followed(FIELDS),
  allowed_loads: { ...LOAD, ifWrong: "unchecked" },
  denied_loads: { ...LOAD, ifWrong: "unchecked" },
  show_metadata: followed("metadata"),
  metadata_field_names: keyed(named("metadata"), undefined, "unchecked"),
};

export function meaningsOfSide(section: string): SectionMeanings | undefined {
  if (SIDES.some((side) => LIBRARIES[side].section === section)) return CLIENT_NAMES;
  return SIDES.some((side) => LIBRARIES[side].rpcSection === section) ? RPC : undefined;
}
