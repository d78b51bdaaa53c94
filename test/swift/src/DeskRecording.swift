import Desk
import Foundation
#if canImport(FoundationNetworking)
import FoundationNetworking
#endif

struct Canned: AshTransport {
    let body: String
    var status = 200

    func send(_ request: URLRequest) async throws -> (body: Data, status: Int) { (Data(body.utf8), status) }
}

private func json(_ value: some Encodable) throws -> AshJSON {
    try JSONDecoder().decode(AshJSON.self, from: JSONEncoder.ash.encode(value))
}

private func data(_ value: some Encodable) throws -> AshJSON { ["data": try json(value)] }

/// The recording tells a page from a list, and the client reads both as a page.
private func page(_ page: AshPage<some Encodable>) throws -> AshJSON {
    guard let limit = page.limit else { return try data(page.results) }
    var parts = ["results": try json(page.results), "hasMore": .bool(page.hasMore), "limit": .integer(limit), "count": try json(page.count)]
    if let offset = page.offset {
        parts["offset"] = .integer(offset)
    } else {
        (parts["nextPage"], parts["previousPage"]) = (try json(page.nextPage), try json(page.previousPage))
    }
    return ["data": .object(parts)]
}

private func merged<Metadata: Encodable>(_ items: [AshWithMetadata<Ticket, Metadata>]) throws -> AshJSON {
    try data(items.map { try entries(json($0.data)).merging(entries(json($0.metadata))) { $1 } })
}

private func entries(_ json: AshJSON?) -> [String: AshJSON] { if case .object(let all) = json { all } else { [:] } }

/// Drops what a page only echoes from its request.
private func withoutEchoes(_ reply: AshJSON) -> AshJSON {
    var parts = entries(reply).filter { $0.key != "success" }
    if parts["data"]?["results"] != nil {
        parts["data"] = .object(entries(parts["data"]).filter { !["type", "after", "before"].contains($0.key) })
    }
    return .object(parts)
}

/// The transport does not read the request, so any that compiles will do.
private func call(_ action: String, _ c: AshClient) async throws -> AshJSON {
    switch action {
    case "list_tickets": return try page(await c.listTickets(fields: []))
    case "list_tickets_plain": return try page(await c.listTicketsPlain(fields: []))
    case "list_tickets_shallow": return try page(await c.listTicketsShallow(fields: []))
    case "list_tickets_quiet": return try page(await c.listTicketsQuiet(fields: []))
    case "page_tickets": return try page(await c.pageTickets(fields: []))
    case "scroll_tickets": return try page(await c.scrollTickets(fields: []))
    case "list_comments": return try page(await c.listComments(fields: []))
    case "list_agents": return try page(await c.listAgents(fields: []))
    case "list_notes": return try page(await c.listNotes(fields: [], tenant: ""))
    case "get_ticket": return try data(await c.getTicket(getBy: .init(id: ""), fields: []))
    case "find_ticket": return try data(await c.findTicket(getBy: .init(number: 1), fields: []))
    case "ticket_by_number": return try data(await c.ticketByNumber(input: .init(number: 1), fields: []))
    case "search_tickets": return try data(await c.searchTickets(input: .init(query: ""), fields: []))
    case "timed_tickets": return try merged(await c.timedTickets(fields: []))
    case "timed_tickets_limited": return try merged(await c.timedTicketsLimited(fields: []))
    case "timed_tickets_silent": return try data(await c.timedTicketsSilent(fields: []))
    case "open_ticket": return try data(await c.openTicket(input: .init(number: 1, subject: "")))
    case "open_audited_ticket":
        let opened = try await c.openAuditedTicket(input: .init(number: 1, subject: ""))
        return ["data": try json(opened.data), "metadata": try json(opened.metadata)]
    case "edit_ticket": return try data(await c.editTicket(identity: ""))
    // That action is deprecated, which is an error here. Its reply has the same type.
    case "edit_ticket_by_any": return try data(await c.editTicket(identity: ""))
    case "solve_ticket": return try data(await c.solveTicket(identity: "", input: .init(mainReason: "")))
    case "hire_agent": return try data(await c.hireAgent(input: .init(displayName: "", email: "")))
    case "rename_agent": return try data(await c.renameAgent(identity: .init(email: "")))
    case "add_comment": return try data(await c.addComment(input: .init(text: "", position: 1, ticketId: "")))
    case "edit_comment": return try data(await c.editComment(identity: ""))
    case "create_tag": return try data(await c.createTag(input: .init(slug: "")))
    case "tag_ticket": return try data(await c.tagTicket(input: .init(ticketId: "", tagId: "")))
    case "weigh_tag": return try data(await c.weighTag(identity: .init(ticketId: "", tagId: "")))
    case "write_note": return try data(await c.writeNote(input: .init(text: ""), tenant: ""))
    case "count_open_tickets": return try data(await c.countOpenTickets())
    case "agent_workload": return try data(await c.agentWorkload(input: .init(agentId: ""), fields: []))
    case "daily_totals": return try data(await c.dailyTotals(fields: []))
    case "oldest_ticket": return try data(await c.oldestTicket(fields: []))
    case "raw_report": return try data(await c.rawReport())
    case "delete_ticket": try await c.deleteTicket(identity: "")
    case "untag_ticket": try await c.untagTicket(identity: .init(ticketId: "", tagId: ""))
    case "ping": try await c.ping()
    default: throw Mismatch(description: "There is no call for \(action).")
    }
    return ["data": [:]]
}

private struct Line: Decodable {
    let name, endpoint: String
    let request, response: AshJSON
}

private func expectSame(_ problems: [AshProblem], as recorded: AshJSON?) throws {
    guard case .array(let errors) = recorded ?? [] else { throw Mismatch(description: "The errors are not a list.") }
    try expect(problems.map(\.type), errors.map { $0["type"]?.description ?? "unknown" })
    try expect(problems.map { try json($0.fields) }, errors.map { $0["fields"] ?? [] })
    try expect(problems.map { AshJSON.array($0.path) }, errors.map { $0["path"] ?? [] })
}

/// Each reply of ash_typescript's server is decoded by the client, written out again, and compared with itself.
@MainActor func testRecording() async throws {
    let lines = try recordedLines(of: "Desk").map { try JSONDecoder().decode(Line.self, from: $0) }
    try expect(lines.count > 190, true)
    for line in lines {
        let raised = line.response["raised"] != nil
        let client = AshClient(baseURL: mock, transport: Canned(body: line.response.description, status: raised ? 500 : 200))
        await test(line.name) {
            if raised {
                let error = try await failure { try await client.ping() }
                guard case AshError.http(500, _) = error else { throw error }
            } else if line.endpoint == "validate" {
                try expectSame(await client.validateCreateTag(input: .init(slug: "")), as: line.response["errors"])
            } else if line.response["success"] == true {
                try expect(await call(line.request["action"]?.description ?? "", client), withoutEchoes(line.response))
            } else {
                try expectSame(await refusal { try await client.listTickets(fields: []) }, as: line.response["errors"])
            }
        }
    }
}

@MainActor func refusal<T>(_ call: @MainActor () async throws -> T) async throws -> [AshProblem] {
    let error = try await failure(of: call)
    guard case AshError.refused(let problems) = error else { throw error }
    return problems
}
