import Foundation

struct Mismatch: Error, CustomStringConvertible {
    let description: String
}

func expect<T: Equatable>(_ actual: T, _ expected: T, file: String = #fileID, line: Int = #line) throws {
    if actual != expected { throw Mismatch(description: "\(file):\(line): got \(actual), and not \(expected)") }
}

/// The error that a call throws.
@MainActor func failure<T>(of call: @MainActor () async throws -> T) async throws -> any Error {
    do { _ = try await call() } catch { return error }
    throw Mismatch(description: "The call did not throw.")
}

/// The address of the `ash-lens mock` that was started for this program.
let mock = URL(string: ProcessInfo.processInfo.arguments[1])!

@MainActor private var outcomes = (passed: 0, failed: 0)

@MainActor func test(_ name: String, _ body: @MainActor () async throws -> Void) async {
    do {
        try await body()
        outcomes.passed += 1
    } catch {
        outcomes.failed += 1
        print("FAILED \(name): \(error)")
    }
}

@MainActor func finish(_ suite: String) {
    print("\(suite): \(outcomes.passed) passed, \(outcomes.failed) failed")
    exit(outcomes.failed == 0 ? 0 : 1)
}

/// The lines of a recording, with a value for each time that it leaves open.
func recordedLines(of app: String) throws -> [Data] {
    try String(contentsOfFile: "\(app).jsonl", encoding: .utf8)
        .replacingOccurrences(of: #""insertedAt": "<any>""#, with: #""insertedAt": "2026-03-01T09:15:00.123456Z""#)
        .split(separator: "\n").map { Data($0.utf8) }
}
