export const TIMES = `// MARK: - Dates and times

/// Something that goes over the wire as its description, which is ISO 8601.
public protocol AshText: LosslessStringConvertible, Comparable, AshModel {}

extension AshText {
    public init(from decoder: any Decoder) throws {
        let container = try decoder.singleValueContainer()
        let text = try container.decode(String.self)
        guard let value = Self(text) else {
            throw DecodingError.dataCorruptedError(in: container, debugDescription: "\\"\\(text)\\" is not an \\(Self.self).")
        }
        self = value
    }

    public func encode(to encoder: any Encoder) throws { try description.encode(to: encoder) }
}

/// A day of the calendar, which is the same in every time zone.
public struct AshDate: AshText {
    public var year: Int
    public var month: Int
    public var day: Int

    public init(year: Int, month: Int, day: Int) { (self.year, self.month, self.day) = (year, month, day) }

    public init?(_ text: String) {
        let parts = text.split(separator: "-").map { Int($0) }
        guard parts.count == 3, let year = parts[0], let month = parts[1], let day = parts[2] else { return nil }
        self.init(year: text.hasPrefix("-") ? -year : year, month: month, day: day)
    }

    public var description: String { (year < 0 ? "-" : "") + String(format: "%04ld-%02ld-%02ld", abs(year), month, day) }

    public static func < (a: Self, b: Self) -> Bool { (a.year, a.month, a.day) < (b.year, b.month, b.day) }
}

public struct AshTime: AshText {
    public var hour: Int
    public var minute: Int
    public var second: Int
    public var microsecond: Int

    public init(hour: Int, minute: Int, second: Int = 0, microsecond: Int = 0) {
        (self.hour, self.minute, self.second, self.microsecond) = (hour, minute, second, microsecond)
    }

    public init?(_ text: String) {
        let parts = text.split { $0 == ":" || $0 == "." }
        guard parts.count == 3 || parts.count == 4, let hour = Int(parts[0]), let minute = Int(parts[1]), let second = Int(parts[2]),
            let microsecond = parts.count == 4 ? Int((parts[3] + "00000").prefix(6)) : 0
        else { return nil }
        self.init(hour: hour, minute: minute, second: second, microsecond: microsecond)
    }

    public var description: String {
        String(format: "%02ld:%02ld:%02ld", hour, minute, second) + (microsecond == 0 ? "" : String(format: ".%06ld", microsecond))
    }

    public static func < (a: Self, b: Self) -> Bool { a.description < b.description }
}

/// A date and a time without a time zone.
public struct AshLocalDateTime: AshText {
    public var date: AshDate
    public var time: AshTime

    public init(date: AshDate, time: AshTime) { (self.date, self.time) = (date, time) }

    public init?(_ text: String) {
        let parts = text.split(separator: "T").map(String.init)
        guard parts.count == 2, let date = AshDate(parts[0]), let time = AshTime(parts[1]) else { return nil }
        self.init(date: date, time: time)
    }

    public var description: String { "\\(date)T\\(time)" }

    public static func < (a: Self, b: Self) -> Bool { (a.date, a.time) < (b.date, b.time) }
}

// Foundation's ISO 8601 stops at milliseconds, so the fraction of a second is handled apart.
extension JSONDecoder {
    /// Reads dates as the server writes them.
    public static var ash: JSONDecoder {
        let decoder = JSONDecoder()
        decoder.dateDecodingStrategy = .custom { decoder in
            let container = try decoder.singleValueContainer()
            var text = try container.decode(String.self)
            var fraction = 0.0
            if let point = text.firstIndex(of: ".") {
                let digits = text[point...].dropFirst().prefix { $0.isNumber }
                fraction = Double("0.\\(digits)") ?? 0
                text.removeSubrange(point..<digits.endIndex)
            }
            guard let whole = try? Date(text, strategy: .iso8601) else {
                throw DecodingError.dataCorruptedError(in: container, debugDescription: "\\"\\(text)\\" is not a date and time.")
            }
            return whole + fraction
        }
        return decoder
    }
}

extension JSONEncoder {
    /// Writes dates as the server reads them.
    public static var ash: JSONEncoder {
        let encoder = JSONEncoder()
        encoder.outputFormatting = [.sortedKeys, .withoutEscapingSlashes]
        encoder.dateEncodingStrategy = .custom { date, encoder in
            let seconds = (date.timeIntervalSinceReferenceDate + 0.000_000_5).rounded(.down)
            let microsecond = Int(((date.timeIntervalSinceReferenceDate - seconds) * 1_000_000).rounded())
            let whole = Date(timeIntervalSinceReferenceDate: seconds).formatted(.iso8601).dropLast()
            try "\\(whole)\\(microsecond > 0 ? String(format: ".%06ld", microsecond) : "")Z".encode(to: encoder)
        }
        return encoder
    }
}`;
