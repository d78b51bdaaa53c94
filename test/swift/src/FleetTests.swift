import Fleet
import Foundation

/// Fleet has both RPC sections, and its client calls `kotlin_rpc`.
@main struct FleetTests {
    static func main() async {
        await test("creates, reads, pages, updates and destroys against the mock") {
            let client = AshClient(baseURL: mock)
            let started = Date(timeIntervalSince1970: 1_772_356_500)
            var ids: [Int] = []
            for distance in [10, 20, 30] {
                let trip = try await client.createTrip(input: .init(distanceKm: distance, toll: "1.50", startedAt: started))
                try expect(trip.startedAt.value, started)
                ids.append(trip.id.value!)
            }
            try await client.updateTrip(identity: ids[1], input: .init(toll: .null))
            try await client.deleteTrip(identity: ids[2])

            func page(_ offset: Int) async throws -> AshPage<Trip> {
                try await client.listTrips(fields: [.distanceKm, .toll], sort: [.distanceKm()], page: .offset(offset, limit: 1))
            }
            let (first, last) = try await (page(0), page(1))
            try expect(first.results, [Trip(distanceKm: .present(10), toll: .present("1.50"))])
            try expect(last.results, [Trip(distanceKm: .present(20), toll: .null)])
            try expect([first.hasMore, last.hasMore], [true, false])
        }
        finish("Fleet")
    }
}
