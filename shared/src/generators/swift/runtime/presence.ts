export const PRESENCE = `// MARK: - Absent and null

public protocol AshMayBeAbsent {
    var isAbsent: Bool { get }
}

/// A field that is never null. It is absent from a record if it was not selected, or may not be seen.
public indirect enum AshField<Value: Codable & Hashable & Sendable>: AshModel, AshMayBeAbsent {
    case absent
    case present(Value)

    public var value: Value? { if case .present(let value) = self { value } else { nil } }
    public var isAbsent: Bool { self == .absent }

    public init(from decoder: any Decoder) throws {
        self = try Value?(from: decoder).map(Self.present) ?? .absent
    }

    public func encode(to encoder: any Encoder) throws { try value.encode(to: encoder) }
}

/// A field that can be null. In an input, \`.absent\` leaves it as it is and \`.null\` clears it.
public indirect enum AshNullable<Value: Codable & Hashable & Sendable>: AshModel, AshMayBeAbsent {
    case absent
    case null
    case present(Value)

    /// Here nil means null.
    public init(_ value: Value?) { self = value.map(Self.present) ?? .null }

    public var value: Value? { if case .present(let value) = self { value } else { nil } }
    public var isAbsent: Bool { self == .absent }

    public init(from decoder: any Decoder) throws { self.init(try Value?(from: decoder)) }

    public func encode(to encoder: any Encoder) throws { try value.encode(to: encoder) }
}

extension AshNullable: ExpressibleByUnicodeScalarLiteral, ExpressibleByExtendedGraphemeClusterLiteral, ExpressibleByStringLiteral
where Value == String {
    public init(stringLiteral value: String) { self = .present(value) }
}

extension AshNullable: ExpressibleByIntegerLiteral where Value == Int {
    public init(integerLiteral value: Int) { self = .present(value) }
}

extension AshNullable: ExpressibleByBooleanLiteral where Value == Bool {
    public init(booleanLiteral value: Bool) { self = .present(value) }
}

// The coding that Swift writes for a struct picks these over the general methods.
extension KeyedDecodingContainer {
    public func decode<Value>(_: AshField<Value>.Type, forKey key: Key) throws -> AshField<Value> {
        try decodeIfPresent(Value.self, forKey: key).map { .present($0) } ?? .absent
    }

    public func decode<Value>(_: AshNullable<Value>.Type, forKey key: Key) throws -> AshNullable<Value> {
        contains(key) ? AshNullable(try decodeIfPresent(Value.self, forKey: key)) : .absent
    }
}

extension KeyedEncodingContainer {
    public mutating func encode<Value>(_ field: AshField<Value>, forKey key: Key) throws {
        try encodeIfPresent(field.value, forKey: key)
    }

    public mutating func encode<Value>(_ field: AshNullable<Value>, forKey key: Key) throws {
        if !field.isAbsent { try encode(field.value, forKey: key) }
    }
}`;
