import { ts } from "ts-morph";

/** The traced client adds this property to each union of field names. Its type is the schema of those fields. */
const NAMES_OF = "__namesOf";
const SORTS = "__sorts";

/** Queries of the type checker. Each takes a list, because a value may have several types. */
export class TypeQueries {
  readonly #parts = new Map<ts.Type, ts.Type[]>();

  constructor(readonly checker: ts.TypeChecker) {}

  /** The symbol that an import or a re-export stands for. Any other symbol stands for itself. */
  resolved(symbol: ts.Symbol | undefined): ts.Symbol | undefined {
    const isAlias = symbol && symbol.flags & ts.SymbolFlags.Alias;
    return isAlias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  isUntyped(type: ts.Type): boolean {
    return (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
  }

  /** The object types among a union's arms. A type parameter stands for its constraint. */
  objects(types: ts.Type[]): ts.Type[] {
    return types.flatMap((type) => {
      let parts = this.#parts.get(type);
      if (!parts) {
        const base = this.checker.getBaseConstraintOfType(type) ?? type;
        parts = (base.isUnion() ? base.types : [base]).filter(
          ({ flags }) => flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection),
        );
        this.#parts.set(type, parts);
      }
      return parts;
    });
  }

  items(types: ts.Type[]): ts.Type[] {
    return this.objects(types).flatMap((type) => type.getNumberIndexType() ?? []);
  }

  #symbols(types: ts.Type[], name: string): ts.Symbol[] {
    return this.objects(types).flatMap((type) => type.getProperty(name) ?? []);
  }

  property(types: ts.Type[], name: string): ts.Type[] {
    return this.#symbols(types, name).map((symbol) => this.checker.getTypeOfSymbol(symbol));
  }

  /** The declarations of a property. A key of a `Record` over field names leads to the field's declaration. */
  declarations(types: ts.Type[], name: string): ts.Node[] {
    const own = this.#symbols(types, name).flatMap(({ declarations = [] }) => declarations);
    if (own.length > 0) return own;
    const keys = this.objects(types).flatMap((type) => type.aliasTypeArguments?.[0] ?? []);
    const named = [...this.namedSchemas(keys), ...keys.filter((key) => key.aliasTypeArguments)];
    return named.length > 0 ? this.declarations(named, name) : [];
  }

  /** The schemas whose field names a type allows. */
  namedSchemas(types: ts.Type[]): ts.Type[] {
    return this.property(types, NAMES_OF);
  }

  isSort(types: ts.Type[]): boolean {
    return this.#symbols(types, SORTS).length > 0;
  }

  /** Unwraps relationships, calculations and arrays, to the schemas whose fields can be selected. */
  selectable(types: ts.Type[], depth = 0): ts.Type[] {
    const inner = [
      ...this.property(types, "__resource"),
      ...this.property(types, "__returnType"),
      ...this.items(types),
    ];
    return inner.length > 0 && depth < 5 ? this.selectable(inner, depth + 1) : types;
  }

  /** The arguments of an array, a promise or another generic class. */
  typeArguments(type: ts.Type): readonly ts.Type[] {
    const flags = type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags;
    return flags & ts.ObjectFlags.Reference
      ? this.checker.getTypeArguments(type as ts.TypeReference)
      : [];
  }
}
