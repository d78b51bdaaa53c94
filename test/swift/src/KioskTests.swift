import Foundation
#if canImport(FoundationNetworking)
import FoundationNetworking
#endif
import Kiosk

private struct Line: Decodable, AshTransport {
    let name: String
    let request, response: AshJSON
    var comparesRequests: Bool?

    func send(_ sent: URLRequest) throws -> (body: Data, status: Int) {
        if comparesRequests == true { try expect(JSONDecoder().decode(AshJSON.self, from: sent.httpBody!), request) }
        return (Data(response.description.utf8), response["raised"] == nil ? 200 : 500)
    }
}

/// The client of `kotlin_rpc`, against the replies of ash_kotlin_multiplatform 0.1.3 and against the mock.
@main struct KioskTests {
    static func main() async throws {
        var lines = try recordedLines(of: "Kiosk").map { try JSONDecoder().decode(Line.self, from: $0) }

        /// The client has to send the recorded request too, unless that is one which it would not.
        func recorded(_ name: String, sameRequest: Bool = true, _ check: @MainActor (AshClient) async throws -> Void) async {
            var line = lines.remove(at: lines.firstIndex { $0.name == name }!)
            line.comparesRequests = sameRequest
            await test(name) { try await check(AshClient(baseURL: mock, transport: line)) }
        }
        func refusal<T>(_ call: @MainActor () async throws -> T) async throws -> [String] {
            let error = try await failure(of: call)
            guard case AshError.refused(let problems) = error else { throw error }
            return problems.flatMap { [$0.type] + $0.fields }
        }
        let founded = AshDate(year: 1999, month: 4, day: 1)

        await recorded("an empty list") { try expect(await $0.listMakers(fields: [.id]).results, []) }
        await recorded("create") {
            let made = try await $0.addMaker(input: .init(id: 1, tradeName: "Oaty", foundedOn: founded), fields: [.id, .tradeName, .foundedOn])
            try expect(made, Maker(id: .present(1), tradeName: .present("Oaty"), foundedOn: .present(founded)))
        }
        await recorded("create with no fields") {
            let made = try await $0.addMaker(input: .init(id: 2, tradeName: "Nutty"))
            try expect(made, Maker(id: .present(2), tradeName: .present("Nutty"), isOrganic: false, foundedOn: .null))
        }
        await recorded("a mapped name in the input", sameRequest: false) { client in
            try expect(await refusal { try await client.addMaker(input: .init(id: 3, tradeName: "Leafy")) }, ["validation_error"])
        }
        await recorded("a mapped name in the selection", sameRequest: false) {
            try expect(await $0.listMakers(fields: [.id, .isOrganic]).results, [Maker(id: .present(1))])
        }
        for name in ["a required input is missing", "a constraint fails"] {
            await recorded(name, sameRequest: name == "a constraint fails") { client in
                let problems = try await refusal { try await client.addMaker(input: .init(id: 4, tradeName: "X"), fields: [.id]) }
                try expect(problems, ["validation_error", "tradeName"])
            }
        }
        await recorded("validating good input") { try expect(await $0.validateAddMaker(input: .init(id: 4, tradeName: "Fine")), []) }
        await recorded("validating bad input") {
            try expect(await $0.validateAddMaker(input: .init(id: 4, tradeName: "X")).map(\.fields), [["tradeName"]])
        }
        await recorded("create with metadata", sameRequest: false) {
            let noted = try await $0.addNotedMaker(input: .init(id: 5, tradeName: "Noted"), fields: [.id])
            try expect(noted.data, Maker(id: .present(5)))
            try expect(noted.metadata.receipt, "<any>")
        }
        await recorded("a decimal") {
            let order = try await $0.placeOrder(input: .init(id: 1, total: "12.50", makerId: 1), fields: [.id, .total, .makerId])
            try expect(order, Order(id: .present(1), total: .present("12.50"), makerId: 1))
        }
        await recorded("a filter and a sort") {
            let page = try await $0.listMakers(fields: [.tradeName], filter: .id(.lessThan(3)), sort: [.tradeName(.descending)])
            try expect(page.results.map(\.tradeName.value), ["Oaty", "Nutty"])
        }
        await recorded("a page") {
            let page = try await $0.pageMakers(fields: [.id], sort: [.id()], page: .offset(1, limit: 1, count: true))
            try expect([page.results[0].id.value, page.count, page.limit, page.offset], [2, 3, 1, 1])
            try expect(page.hasMore, true)
        }
        await recorded("a calculation and an aggregate", sameRequest: false) {
            try expect(await $0.listMakers(fields: [.id]).results[0].greeting, .absent)
        }
        await recorded("a nested selection", sameRequest: false) { client in
            let error = try await failure { try await client.listOrders(fields: [.id]) }
            guard case AshError.http(500, _) = error else { throw error }
        }
        await recorded("update") {
            try expect(await $0.editMaker(identity: 2, input: .init(tradeName: "Nuttier"), fields: [.tradeName]).tradeName.value, "Nuttier")
        }
        await recorded("update of a missing record") { client in
            try expect(await refusal { try await client.editMaker(identity: 99, input: .init(tradeName: "Nobody"), fields: [.id]) }, ["not_found"])
        }
        await recorded("destroy", sameRequest: false) { try await $0.dropMaker(identity: 2) }
        await recorded("an unknown action", sameRequest: false) { client in
            try expect(await refusal { try await client.dropMaker(identity: 2) }, ["action_not_found"])
        }
        await test("every recorded reply is used") { try expect(lines.map(\.name), []) }

        await test("creates, reads, pages, updates and destroys against the mock") {
            let client = AshClient(baseURL: mock)
            for id in 1...3 { try await client.addMaker(input: .init(id: id, tradeName: "Maker \(id)", isOrganic: true)) }
            try await client.placeOrder(input: .init(id: 1, makerId: 1))
            try await client.editMaker(identity: 2, input: .init(tradeName: "Nutty"))
            try await client.dropMaker(identity: 3)
            let page = try await client.pageMakers(fields: [.tradeName, .isOrganic], sort: [.id()], page: .offset(1, limit: 5, count: true))
            try expect(page.results, [Maker(tradeName: .present("Nutty"), isOrganic: true)])
            try expect(page.count, 2)
            try expect(await client.listOrders(fields: [.maker([.tradeName])]).results[0].maker.value?.tradeName.value, "Maker 1")
        }
        finish("Kiosk")
    }
}
