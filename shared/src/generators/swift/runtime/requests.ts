import {
  COMPARISONS,
  memberName,
  TEXT_TESTS,
  type ClientNames,
  type Dialect,
} from "../../../api/index";
import { indented, PART_MEMBERS, stringLiteral } from "../syntax";

const PART = indented(PART_MEMBERS).join("\n");

function tests(operators: string[], key: (name: string) => string): string {
  const test = (name: string) =>
    `public static func ${memberName(name)}(_ value: Value) -> Self { Self(ashObject: [${key(name)}: value]) }`;
  return indented(operators.map(test)).join("\n");
}

const pick = (key: (name: string) => string, { selectsNested }: Dialect) =>
  selectsNested
    ? `        let nested = fields.isEmpty ? nil : AshValue(fields.map(\\.ashValue))
        let detail = args.map { AshValue(object: [${key("args")}: AshValue(object: $0), ${key("fields")}: nested]) } ?? nested
        return detail.map { Self(ashObject: [name: $0]) } ?? Self(ashValue: AshValue(name))`
    : `        // This server raises on anything but a name, for which it sends the whole field.
        Self(ashValue: AshValue(name))`;

export function requests(names: ClientNames, dialect: Dialect): string {
  const key = (name: string) => stringLiteral(names.format(name));
  const keyword = (name: "and" | "or" | "not") => stringLiteral(names.keyword(name));
  return `// MARK: - Requests

/// Anything that can be sent.
public struct AshValue: Encodable, Sendable {
    typealias Entries = [String: (any Encodable & Sendable)?]

    let value: any Encodable & Sendable

    init(_ value: any Encodable & Sendable) { self.value = value }

    /// What is nil or absent is left out.
    init(object entries: Entries) {
        value = entries.compactMapValues { entry in
            entry.flatMap { ($0 as? any AshMayBeAbsent)?.isAbsent == true ? nil : AshValue($0) }
        }
    }

    public func encode(to encoder: any Encoder) throws {
        var container = encoder.singleValueContainer()
        try container.encode(value)
    }
}

public protocol AshRequestPart: Encodable, Sendable {
    var ashValue: AshValue { get }
    init(ashValue: AshValue)
}

extension AshRequestPart {
    init(ashObject entries: AshValue.Entries) { self.init(ashValue: AshValue(object: entries)) }

    public func encode(to encoder: any Encoder) throws { try ashValue.encode(to: encoder) }
}

public protocol AshSelection: AshRequestPart {}

extension AshSelection {
    static func ashPick(_ name: String, args: AshValue.Entries? = nil, fields: [any AshSelection] = []) -> Self {
${pick(key, dialect)}
    }
}

extension Array where Element: AshSelection {
    var ashList: Self? { isEmpty ? nil : self }
}

public protocol AshFilter: AshRequestPart {}

extension AshFilter {
    static func ashWhere(_ name: String, _ test: any AshRequestPart) -> Self { Self(ashObject: [name: test]) }

    public static func and(_ filters: [Self]) -> Self { Self(ashObject: [${keyword("and")}: filters]) }
    public static func or(_ filters: [Self]) -> Self { Self(ashObject: [${keyword("or")}: filters]) }
    public static func not(_ filter: Self) -> Self { Self(ashObject: [${keyword("not")}: [filter]]) }
}

public protocol AshTesting: AshRequestPart {
    associatedtype Value: Encodable & Sendable
}

extension AshTesting {
    public static func eq(_ value: Value) -> Self { Self(ashObject: [${key("eq")}: value]) }
    public static func notEq(_ value: Value) -> Self { Self(ashObject: [${key("not_eq")}: value]) }
    public static func isIn(_ values: [Value]) -> Self { Self(ashObject: [${key("in")}: values]) }
    public static var isNil: Self { Self(ashObject: [${key("is_nil")}: true]) }
    public static var isNotNil: Self { Self(ashObject: [${key("is_nil")}: false]) }
}

public struct AshTest<Value: Encodable & Sendable>: AshTesting {
${PART}
}

public struct AshOrderedTest<Value: Encodable & Sendable>: AshTesting {
${tests(COMPARISONS, key)}

${PART}
}

public struct AshTextTest: AshTesting {
    public typealias Value = String

${tests(TEXT_TESTS, key)}

${PART}
}

/// Nils count as larger than any value, unless the case says otherwise.
public enum AshOrder: String, Sendable {
    case ascending = ""
    case ascendingNilsFirst = "++"
    case descending = "-"
    case descendingNilsLast = "--"
}

public protocol AshSort: AshRequestPart {}

extension AshSort {
    static func ashSort(_ name: String, _ order: AshOrder) -> Self { Self(ashValue: AshValue(order.rawValue + name)) }
}

extension Array where Element: AshSort {
    var ashText: String? { isEmpty ? nil : compactMap { $0.ashValue.value as? String }.joined(separator: ",") }
}

public protocol AshPagesByOffset: AshRequestPart {}
public protocol AshPagesByKeyset: AshRequestPart {}

extension AshPagesByOffset {
    public static func offset(_ offset: Int = 0, limit: Int, count: Bool? = nil) -> Self {
        Self(ashObject: [${key("offset")}: offset, ${key("limit")}: limit, ${key("count")}: count])
    }
}

extension AshPagesByKeyset {
    public static func keyset(after: String? = nil, before: String? = nil, limit: Int, count: Bool? = nil) -> Self {
        Self(ashObject: [${key("after")}: after, ${key("before")}: before, ${key("limit")}: limit, ${key("count")}: count])
    }
}

public struct AshOffsetPaging: AshPagesByOffset {
${PART}
}

public struct AshKeysetPaging: AshPagesByKeyset {
${PART}
}

public struct AshPaging: AshPagesByOffset, AshPagesByKeyset {
${PART}
}`;
}
