export const values = (key: (name: string) => string) => `// MARK: - Values

public typealias AshModel = Codable & Hashable & Sendable

/// A value that the server has gained since this client was generated is \`unrecognized\`.
public protocol AshEnum: RawRepresentable<String>, CaseIterable, AshModel {
    static func unrecognized(_ value: String) -> Self
}

extension AshEnum {
    public init(rawValue: String) {
        self = Self.allCases.first { $0.rawValue == rawValue } ?? .unrecognized(rawValue)
    }
}

/// A union goes over the wire as an object with one key, which names its member.
struct AshUnionMember {
    private let container: KeyedDecodingContainer<AshKey>?
    let name: String?

    init(_ decoder: any Decoder) {
        let container = try? decoder.container(keyedBy: AshKey.self)
        self.container = container
        name = container?.allKeys.first { (try? container?.decodeNil(forKey: $0)) == false }?.stringValue
    }

    func value<Value: Decodable>() throws -> Value {
        guard let container, let name else { throw DecodingError.dataCorrupted(.init(codingPath: [], debugDescription: "No member.")) }
        return try container.ashRequired(name)
    }
}

/// A decimal, kept as its digits so that none is lost. So "1.50" and "1.5" differ, and their \`decimal\`s do not.
public struct AshDecimal: AshModel, CustomStringConvertible, ExpressibleByStringLiteral, ExpressibleByIntegerLiteral {
    public var digits: String

    public init(digits: String) { self.digits = digits }
    public init(_ decimal: Decimal) { digits = decimal.description }
    public init(stringLiteral digits: String) { self.digits = digits }
    public init(integerLiteral value: Int) { digits = String(value) }

    /// Foundation's own type, which holds 38 digits.
    public var decimal: Decimal? { Decimal(string: digits, locale: Locale(identifier: "en_US_POSIX")) }
    public var description: String { digits }

    public init(from decoder: any Decoder) throws {
        let container = try decoder.singleValueContainer()
        digits = try (try? container.decode(String.self)) ?? container.decode(Decimal.self).description
    }

    public func encode(to encoder: any Encoder) throws { try digits.encode(to: encoder) }
}

public struct AshMoney: AshModel {
    public var amount: AshDecimal
    public var currency: String

    public init(amount: AshDecimal, currency: String) {
        self.amount = amount
        self.currency = currency
    }

    private enum CodingKeys: String, CodingKey {
        case amount = ${key("amount")}
        case currency = ${key("currency")}
    }
}

/// A value whose shape the resources do not declare.
public enum AshJSON: AshModel, CustomStringConvertible {
    case null
    case bool(Bool)
    case integer(Int)
    case double(Double)
    case string(String)
    case array([AshJSON])
    case object([String: AshJSON])

    public subscript(key: String) -> AshJSON? { if case .object(let entries) = self { entries[key] } else { nil } }

    public var description: String {
        if case .string(let text) = self { return text }
        return (try? JSONEncoder.ash.encode(self)).map { String(decoding: $0, as: UTF8.self) } ?? "NaN"
    }

    public init(from decoder: any Decoder) throws {
        let json = try decoder.singleValueContainer()
        if json.decodeNil() { self = .null }
        else if let value = try? json.decode(Bool.self) { self = .bool(value) }
        else if let value = try? json.decode(String.self) { self = .string(value) }
        else if let value = try? json.decode(Int.self) { self = .integer(value) }
        else if let value = try? json.decode(Double.self) { self = .double(value) }
        else if let value = try? json.decode([AshJSON].self) { self = .array(value) }
        else { self = .object(try json.decode([String: AshJSON].self)) }
    }

    public func encode(to encoder: any Encoder) throws {
        var json = encoder.singleValueContainer()
        switch self {
        case .null: try json.encodeNil()
        case .bool(let value): try json.encode(value)
        case .integer(let value): try json.encode(value)
        case .double(let value): try json.encode(value)
        case .string(let value): try json.encode(value)
        case .array(let value): try json.encode(value)
        case .object(let value): try json.encode(value)
        }
    }
}

extension AshJSON: ExpressibleByBooleanLiteral, ExpressibleByIntegerLiteral, ExpressibleByFloatLiteral,
    ExpressibleByStringLiteral, ExpressibleByArrayLiteral, ExpressibleByDictionaryLiteral
{
    public init(booleanLiteral value: Bool) { self = .bool(value) }
    public init(integerLiteral value: Int) { self = .integer(value) }
    public init(floatLiteral value: Double) { self = .double(value) }
    public init(stringLiteral value: String) { self = .string(value) }
    public init(arrayLiteral items: AshJSON...) { self = .array(items) }
    public init(dictionaryLiteral entries: (String, AshJSON)...) { self = .object(Dictionary(entries) { $1 }) }
}`;
