/** The names that no field may have, because Ash keeps them on every record or in its queries. */
export const RESERVED_FIELD_NAME =
  /^(calculations|aggregates|relationships|as|\*|__(struct|meta|metadata|order|lateral_join_source)__)$/;
