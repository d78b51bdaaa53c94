import Desk
import Foundation
#if canImport(FoundationNetworking)
import FoundationNetworking
#endif

/// Keeps the last request, and answers with an empty list.
actor Spy: AshTransport {
    var request: URLRequest?

    func send(_ request: URLRequest) -> (body: Data, status: Int) {
        self.request = request
        return (Data(#"{"success": true, "data": []}"#.utf8), 200)
    }
}

@main struct DeskTests {
    static func main() async throws {
        try await testRecording()
        await testAgainstMock()
        await testValues()
        finish("Desk")
    }

    @MainActor static func testAgainstMock() async {
        let client = AshClient(baseURL: mock)

        await test("creates, reads, updates and destroys") {
            let due = AshDate(year: 2026, month: 3, day: 10)
            let replied = Date(timeIntervalSince1970: 1_772_356_500)
            let input = OpenTicketInput(
                number: 1, subject: "Printer", body: "It jams.", dueOn: due, firstReplyAt: replied, refund: "12.50",
                site: AddressInput(line1: "1 Mill Lane"), evidence: .errorCode(402))
            let id = try await client.openTicket(input: input, fields: [.id]).id.value!
            let fields: [TicketField] = [
                .body, .dueOn, .firstReplyAt, .refund, .site([.line1]), .evidence([.errorCode]), .headline(leadIn: "Re: "),
            ]
            let ticket = try await client.getTicket(getBy: .init(id: id), fields: fields)
            var expected = Ticket(
                body: "It jams.", dueOn: .present(due), firstReplyAt: .present(replied), refund: .present("12.50"),
                site: .present(Address(line1: .present("1 Mill Lane"))), evidence: .present(.errorCode(402)), headline: "Re: Printer")
            try expect(ticket, expected)

            try await client.editTicket(identity: id, input: .init(body: .null))
            expected.body = .null
            try expect(await client.getTicket(getBy: .init(id: id), fields: fields), expected)

            try await client.deleteTicket(identity: id)
            try expect(await refusal { try await client.getTicket(getBy: .init(id: id), fields: fields) }.map(\.type), ["not_found"])
            try expect(await client.findTicket(getBy: .init(number: 1), fields: fields), nil)
        }

        await test("filters, sorts and pages") {
            for number in 11...17 {
                try await client.openTicket(input: .init(number: number, subject: "Ticket \(number)", isUrgent: number != 15))
            }
            func page(_ page: AshPaging) async throws -> AshPage<Ticket> {
                try await client.listTickets(
                    fields: [.number],
                    filter: .and([.number(.greaterThan(10)), .isUrgent(.eq(true)), .not(.or([.number(.eq(12)), .status(.isIn([.solved]))]))]),
                    sort: [.number(.descending)],
                    page: page)
            }
            let second = try await page(.offset(2, limit: 2, count: true))
            try expect(second.results.map(\.number.value), [14, 13])
            try expect(second.count == 5 && second.hasMore, true)
            let last = try await page(.keyset(after: page(.keyset(limit: 4)).nextPage, limit: 4))
            try expect(last.results.map(\.number.value), [11])
            try expect(last.hasMore, false)
        }

        await test("reports problems, from a call and from a validation") {
            let input = OpenTicketInput(number: 2, subject: "x")
            let problems = try await refusal { try await client.openTicket(input: input) }
            try expect(problems.map(\.fields), [["subject"]])
            try expect(problems[0].message.contains("%{") && !problems[0].description.contains("%{"), true)
            try expect(await client.validateOpenTicket(input: input).map(\.fields), [["subject"]])
            try expect(await client.validateOpenTicket(input: .init(number: 2, subject: "Long enough")), [])
        }

        await test("keeps tenants apart") {
            try await client.writeNote(input: .init(text: "Renew"), tenant: "acme")
            try expect(await client.listNotes(fields: [.text], tenant: "acme").results.count, 1)
            try expect(await client.listNotes(fields: [.text], tenant: "globex").results.count, 0)
        }
    }

    @MainActor static func testValues() async {
        func ticket(_ json: String) async throws -> Ticket {
            try await AshClient(baseURL: mock, transport: Canned(body: #"{"success": true, "data": \#(json)}"#)).oldestTicket(fields: [])
        }
        func text(_ value: some Encodable) throws -> String { String(decoding: try JSONEncoder.ash.encode(value), as: UTF8.self) }

        await test("survives an enum value and a union member that it does not know") {
            let newer = try await ticket(#"{"status": "snoozed", "evidence": {"video": "a.mp4"}, "added": 1}"#)
            try expect(newer, Ticket(status: .present(.unrecognized("snoozed")), evidence: .present(.unrecognized(["video": "a.mp4"]))))
            try expect(text(newer), #"{"evidence":{"video":"a.mp4"},"status":"snoozed"}"#)
        }

        await test("keeps every digit of a decimal") {
            let digits = "123456789012345678901234567890123456789012.3400"
            try expect(await ticket(#"{"refund": "\#(digits)"}"#).refund.value?.digits, digits)
            try expect(await ticket(#"{"refund": 0.1}"#).refund.value?.decimal, Decimal(1) / 10)
        }

        await test("reads and writes times with and without a fraction") {
            for time in ["2026-03-01T09:15:00Z", "2026-03-01T09:15:00.000001Z", "2026-03-01T09:15:59.999999Z", "1969-12-31T23:59:59.250000Z"] {
                try expect(text(await ticket(#"{"insertedAt":"\#(time)"}"#)), #"{"insertedAt":"\#(time)"}"#)
            }
            try expect(await ticket(#"{"insertedAt": "1970-01-01T02:00:01.5+02:00"}"#).insertedAt.value, Date(timeIntervalSince1970: 1.5))
            try expect(AshTime("09:15:00.12"), AshTime(hour: 9, minute: 15, microsecond: 120_000))
            try expect(AshLocalDateTime("0987-03-01T09:15:00")?.description, "0987-03-01T09:15:00")
            try expect(AshDate("March"), nil)
        }

        await test("sends null and leaves out what is absent") {
            try expect(text(EditTicketInput(body: .null, priority: .present(.high))), #"{"body":null,"priority":"high"}"#)
            try expect(text([EditTicketByAnyIdentity.primaryKey("a"), .uniqueNumber(2)]), #"["a",{"number":2}]"#)
        }

        await test("posts below the base URL, with its headers") {
            let spy = Spy()
            let client = AshClient(baseURL: mock.appendingPathComponent("api"), headers: ["Authorization": "Bearer x"], transport: spy)
            _ = try await client.listTickets(fields: [.id, .assignee([.email])], filter: .assignee(.email(.isNil)), sort: [.dueOn(.descendingNilsLast), .number()])
            let request = await spy.request!
            try expect(request.url?.path, "/api/rpc/run")
            try expect(request.value(forHTTPHeaderField: "Authorization"), "Bearer x")
            try expect(
                String(decoding: request.httpBody!, as: UTF8.self),
                #"{"action":"list_tickets","fields":["id",{"assignee":["email"]}],"filter":{"assignee":{"email":{"isNil":true}}},"sort":"--dueOn,number"}"#)
        }

        await test("tells each kind of failure apart") {
            struct Failing: AshTransport {
                let error: any Error
                func send(_ request: URLRequest) throws -> (body: Data, status: Int) { throw error }
            }
            func kind(_ transport: any AshTransport, satisfaction: Double = 1) async -> String {
                do {
                    try await AshClient(baseURL: mock, transport: transport).openTicket(input: .init(number: 1, subject: "", satisfaction: satisfaction))
                    return "success"
                } catch {
                    return switch error {
                    case .refused: "refused"
                    case .http(let status, _): "http \(status)"
                    case .transport: "transport"
                    case .encoding: "encoding"
                    case .decoding: "decoding"
                    case .cancelled: "cancelled"
                    }
                }
            }
            try expect(await kind(Canned(body: "", status: 502)), "http 502")
            try expect(await kind(Canned(body: "<html>")), "decoding")
            try expect(await kind(Canned(body: #"{"success": true, "data": {"number": "one"}}"#)), "decoding")
            try expect(await kind(Canned(body: ""), satisfaction: .nan), "encoding")
            try expect(await kind(Failing(error: URLError(.timedOut))), "transport")
            try expect(await kind(Failing(error: URLError(.cancelled))), "cancelled")
        }
    }
}
