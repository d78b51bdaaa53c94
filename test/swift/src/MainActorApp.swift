// An app as Xcode 26 creates it: desk's client is in the app's own module, whose default isolation is the main actor.
import Foundation

/// A view model, which is on the main actor without saying so.
final class Inbox {
    var tickets: [Ticket] = []

    func load(from client: AshClient) async throws {
        tickets = try await client.listTicketsPlain(fields: [.subject, .status, .dueOn]).results
    }
}

/// A cache, which uses the client, its types and their conformances away from the main actor.
actor Archive {
    func roundTrip(_ tickets: [Ticket]) throws -> Set<Ticket> {
        Set(try JSONDecoder.ash.decode([Ticket].self, from: JSONEncoder.ash.encode(tickets)))
    }

    func openAndFind(with client: AshClient) async throws -> [String?] {
        let input = OpenTicketInput(number: 90_001, subject: "Opened off the main actor")
        _ = try await client.openTicket(input: input)
        let page = try await client.listTickets(
            fields: [.subject, .assignee([.email])],
            filter: .and([.number(.eq(90_001)), .status(.isIn(Status.allCases))]),
            sort: [.number(.descending)],
            page: .offset(limit: 5))
        return page.results.map(\.subject.value)
    }
}

@main struct App {
    static func main() async throws {
        let client = AshClient(baseURL: URL(string: ProcessInfo.processInfo.arguments[1])!)
        let (inbox, archive) = (Inbox(), Archive())
        let found = try await archive.openAndFind(with: client)
        precondition(found == ["Opened off the main actor"], "Found \(found)")
        try await inbox.load(from: client)
        let restored = try await archive.roundTrip(inbox.tickets)
        precondition(!restored.isEmpty && restored == Set(inbox.tickets), "Restored \(restored)")
        print("The app with main-actor isolation ran.")
    }
}
