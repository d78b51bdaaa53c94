import type { Dialect } from "../../../api/index";

/** Gives the string literal for one of the protocol's keys. */
type KeyLiteral = (name: string) => string;

const verdict = (key: KeyLiteral, { validatesWithVerdict }: Dialect) =>
  validatesWithVerdict
    ? `        // A validation succeeds whenever it ran, so its verdict counts too.
        let ran: Bool = try body.ashOptional("success") ?? body.ashRequired(${key("success")})
        succeeded = try ran && body.ashOptional("valid") != false
        problems = try body.ashOptional("errors") ?? body.ashOptional(${key("errors")}) ?? []`
    : `        succeeded = try body.ashRequired(${key("success")})
        problems = try body.ashOptional(${key("errors")}) ?? []`;

const problemFields = (errorKey: KeyLiteral, { errors }: Dialect) =>
  errors === "detailed"
    ? `try json.ashOptional(${errorKey("fields")}) ?? []`
    : `try json.ashOptional(${errorKey("fields")}) ?? (json.ashOptional("field") as String?)?.components(separatedBy: ", ") ?? []`;

const metadataHolder = (key: KeyLiteral, { nestsMetadata }: Dialect) =>
  nestsMetadata
    ? `let outer = try decoder.container(keyedBy: AshKey.self)
            let inner = try? outer.nestedContainer(keyedBy: AshKey.self, forKey: AshKey(${key("data")}))
            let body = inner.flatMap { $0.contains(AshKey(${key("metadata")})) ? $0 : nil } ?? outer`
    : "let body = try decoder.container(keyedBy: AshKey.self)";

export const replies = (
  key: KeyLiteral,
  errorKey: KeyLiteral,
  dialect: Dialect,
) => `// MARK: - Replies

/// One reason for which the server refuses a request.
public struct AshProblem: Decodable, Hashable, Sendable, CustomStringConvertible {
    public var type: String
    /// It may hold \`%{name}\` placeholders, which \`description\` fills in from \`vars\`.
    public var message: String
    public var shortMessage: String?
    public var vars: [String: AshJSON]
    public var fields: [String]
    /// Names and list indexes.
    public var path: [AshJSON]
    public var details: AshJSON?

    public var description: String {
        message.isEmpty ? type : vars.reduce(message) { $0.replacingOccurrences(of: "%{\\($1.key)}", with: $1.value.description) }
    }

    public init(from decoder: any Decoder) throws {
        let json = try decoder.container(keyedBy: AshKey.self)
        type = try json.ashOptional(${errorKey("type")}) ?? "unknown"
        message = try json.ashOptional(${errorKey("message")}) ?? ""
        shortMessage = try json.ashOptional(${errorKey("short_message")})
        vars = try json.ashOptional(${errorKey("vars")}) ?? [:]
        fields = ${problemFields(errorKey, dialect)}
        path = try json.ashOptional(${errorKey("path")}) ?? []
        details = try json.ashOptional(${errorKey("details")})
    }
}

/// A page of records. A read that was not paged comes back as one page that holds them all.
public struct AshPage<Item> {
    public var results: [Item]
    public var hasMore = false
    public var limit: Int?
    public var offset: Int?
    /// How many there are on all pages, if that was asked for.
    public var count: Int?
    /// The cursors for \`before\` and \`after\`.
    public var previousPage: String?
    public var nextPage: String?

    public init(results: [Item]) { self.results = results }
}

extension AshPage: Sendable where Item: Sendable {}
extension AshPage: Equatable where Item: Equatable {}

extension AshPage: Decodable where Item: Decodable {
    public init(from decoder: any Decoder) throws {
        guard let page = try? decoder.container(keyedBy: AshKey.self) else {
            self.init(results: try [Item](from: decoder))
            return
        }
        self.init(results: try page.ashRequired(${key("results")}))
        hasMore = try page.ashOptional(${key("has_more")}) ?? false
        limit = try page.ashOptional(${key("limit")})
        offset = try page.ashOptional(${key("offset")})
        count = try page.ashOptional(${key("count")})
        previousPage = try page.ashOptional(${key("previous_page")})
        nextPage = try page.ashOptional(${key("next_page")})
    }
}

public struct AshWithMetadata<Value, Metadata> {
    public var data: Value
    public var metadata: Metadata
}

extension AshWithMetadata: Sendable where Value: Sendable, Metadata: Sendable {}
extension AshWithMetadata: Equatable where Value: Equatable, Metadata: Equatable {}

/// A read has its metadata among each record's fields.
extension AshWithMetadata: Decodable where Value: Decodable, Metadata: Decodable {
    public init(from decoder: any Decoder) throws {
        self.init(data: try Value(from: decoder), metadata: try Metadata(from: decoder))
    }
}

private struct AshVerdict: Decodable {
    let succeeded: Bool
    let problems: [AshProblem]

    init(from decoder: any Decoder) throws {
        let body = try decoder.container(keyedBy: AshKey.self)
${verdict(key, dialect)}
    }
}

private enum AshReply {
    struct Plain<Value: Decodable>: Decodable {
        let data: Value

        init(from decoder: any Decoder) throws {
            data = try decoder.container(keyedBy: AshKey.self).ashValue(${key("data")}, orJSON: "null")
        }
    }

    struct Annotated<Value: Decodable, Metadata: Decodable>: Decodable {
        let result: AshWithMetadata<Value, Metadata>

        init(from decoder: any Decoder) throws {
            ${metadataHolder(key, dialect)}
            result = AshWithMetadata(
                data: try body.ashValue(${key("data")}, orJSON: "null"),
                metadata: try body.ashValue(${key("metadata")}, orJSON: "{}")
            )
        }
    }
}

struct AshKey: CodingKey {
    let stringValue: String
    var intValue: Int? { nil }

    init(_ name: String) { stringValue = name }
    init?(stringValue: String) { self.init(stringValue) }
    init?(intValue: Int) { nil }
}

extension KeyedDecodingContainer<AshKey> {
    func ashRequired<Value: Decodable>(_ name: String) throws -> Value {
        try decode(Value.self, forKey: AshKey(name))
    }

    func ashOptional<Value: Decodable>(_ name: String) throws -> Value? {
        try decodeIfPresent(Value.self, forKey: AshKey(name))
    }

    func ashValue<Value: Decodable>(_ name: String, orJSON missing: String) throws -> Value {
        try ashOptional(name) ?? JSONDecoder.ash.decode(Value.self, from: Data(missing.utf8))
    }
}`;
