import Awkward
import Foundation

@main struct AwkwardTests {
    static func main() async {
        let client = AshClient(baseURL: mock)

        await test("leaves Swift's own names to the app") {
            let task: Task<Date, any Error> = Task { Date(timeIntervalSince1970: 0) }
            try expect(await task.value.timeIntervalSince1970, 0)
        }

        await test("sends and reads back awkward names") {
            let error = ErrorInput(text: "outer", cause: .present(ErrorInput(text: "inner")))
            let input = InitInput(
                kind: .none_, error: .present(error), date: .case(.init(let: 3)), grid: [[1], [2, 3]], anything: ["a": [1, true]],
                self_: "me", class: "first", in: "out", stringValue: "s", encoder: "e")
            let fields: [TaskField] = [
                .kind, .error([.cause([.text])]), .date([.case([.let])]), .grid, .anything, .self_, .class, .stringValue, .return(in: "given"),
            ]
            let task = try await client.initAction(input: input, fields: fields + [.id])
            try expect(task.kind.value, .none_)
            try expect(task.error.value?.cause.value?.text.value, "inner")
            try expect(task.date.value, .case(.init(let: 3)))
            try expect(task.grid.value, [[1], [2, 3]])
            try expect(task.anything.value, ["a": [1, true]])
            try expect([task.self_.value, task.class.value, task.stringValue.value, task.return.value], ["me", "first", "s", "given"])

            let changed = try await client.subscript(identity: .default(in: "out", encoder: "e"), input: .init(class: "second"), fields: [.class])
            try expect(changed.class, "second")
            let found = try await client.repeat(fields: [.id], filter: .class(.contains("eco")), sort: [.self_()], page: .offset(limit: 1))
            try expect(found.results.map(\.id.value), [task.id.value as UUID?])
            try expect(found.hasMore, false)

            try await client.`deinit`(identity: task.id.value!)
            try expect(await client.repeat(fields: [.id]).results, [])
        }

        await test("keeps each enum value as it is written") {
            try expect(TypeType.allCases.suffix(7).map(\.rawValue), ["1st", "a-b", "a_b", #"\(x)"#, "\"", "two\nlines", "é"])
            try expect(TypeType(rawValue: "unrecognized"), .unrecognized_)
        }
        finish("Awkward")
    }
}
