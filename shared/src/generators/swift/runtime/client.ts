import type { SwiftConfig } from "../settings";
import { stringLiteral } from "../syntax";

export const client = (
  { runEndpoint, validateEndpoint }: SwiftConfig,
  actionKey: string,
) => `// MARK: - The client

/// What sends a request. Replace it to add authentication or retries, or to answer in tests.
public protocol AshTransport: Sendable {
    func send(_ request: URLRequest) async throws -> (body: Data, status: Int)
}

public struct AshURLSessionTransport: AshTransport {
    public var session: URLSession

    public init(session: URLSession = .shared) { self.session = session }

    public func send(_ request: URLRequest) async throws -> (body: Data, status: Int) {
        let (body, response) = try await session.data(for: request)
        guard let http = response as? HTTPURLResponse else { throw URLError(.badServerResponse) }
        return (body, http.statusCode)
    }
}

public enum AshError: LocalizedError {
    /// The server understood the request, and would not do it.
    case refused([AshProblem])
    case http(status: Int, body: Data)
    case transport(any Error)
    case encoding(any Error)
    /// The reply does not fit this client, which may be older than the server.
    case decoding(any Error)
    case cancelled

    public var errorDescription: String? {
        switch self {
        case .refused(let problems): problems.map(\\.description).joined(separator: "\\n")
        case .http(let status, _): "The server answered with status \\(status)."
        case .transport(let cause): cause.localizedDescription
        case .encoding(let cause): "The request could not be written: \\(cause)"
        case .decoding(let cause): "The reply could not be read: \\(cause)"
        case .cancelled: "The request was cancelled."
        }
    }
}

public struct AshClient: Sendable {
    public var baseURL: URL
    public var headers: [String: String]
    public var transport: any AshTransport
    /// A path below \`baseURL\`, or a whole URL.
    public var runEndpoint = ${stringLiteral(runEndpoint)}
    public var validateEndpoint = ${stringLiteral(validateEndpoint)}

    public init(baseURL: URL, headers: [String: String] = [:], transport: any AshTransport = AshURLSessionTransport()) {
        self.baseURL = baseURL
        self.headers = headers
        self.transport = transport
    }

    private func ashSend(_ endpoint: String, _ action: String, _ parameters: AshValue.Entries) async throws(AshError) -> (Data, AshVerdict) {
        let whole = URL(string: endpoint).flatMap { $0.scheme == nil ? nil : $0 }
        var request = URLRequest(url: whole ?? baseURL.appendingPathComponent(String(endpoint.drop { $0 == "/" })))
        request.httpMethod = "POST"
        request.setValue("application/json", forHTTPHeaderField: "Content-Type")
        for (name, value) in headers { request.setValue(value, forHTTPHeaderField: name) }
        var entries = parameters
        entries[${actionKey}] = action
        do { request.httpBody = try JSONEncoder.ash.encode(AshValue(object: entries)) } catch { throw .encoding(error) }

        let reply: (body: Data, status: Int)
        do {
            reply = try await transport.send(request)
        } catch {
            throw error is CancellationError || (error as? URLError)?.code == .cancelled ? .cancelled : .transport(error)
        }
        guard (200..<300).contains(reply.status) else { throw .http(status: reply.status, body: reply.body) }
        do { return (reply.body, try JSONDecoder.ash.decode(AshVerdict.self, from: reply.body)) } catch { throw .decoding(error) }
    }

    private func ashRun<Reply: Decodable>(_ action: String, _ parameters: AshValue.Entries) async throws(AshError) -> Reply {
        let (body, verdict) = try await ashSend(runEndpoint, action, parameters)
        guard verdict.succeeded else { throw .refused(verdict.problems) }
        do { return try JSONDecoder.ash.decode(Reply.self, from: body) } catch { throw .decoding(error) }
    }

    func ashData<Value: Decodable>(_ action: String, _ parameters: AshValue.Entries) async throws(AshError) -> Value {
        (try await ashRun(action, parameters) as AshReply.Plain<Value>).data
    }

    func ashDataAndMetadata<Value: Decodable, Metadata: Decodable>(
        _ action: String, _ parameters: AshValue.Entries
    ) async throws(AshError) -> AshWithMetadata<Value, Metadata> {
        (try await ashRun(action, parameters) as AshReply.Annotated<Value, Metadata>).result
    }

    func ashMetadata<Metadata: Decodable>(_ action: String, _ parameters: AshValue.Entries) async throws(AshError) -> Metadata {
        (try await ashDataAndMetadata(action, parameters) as AshWithMetadata<AshJSON, Metadata>).metadata
    }

    func ashPerform(_ action: String, _ parameters: AshValue.Entries) async throws(AshError) {
        _ = try await ashRun(action, parameters) as AshJSON
    }

    func ashValidate(_ action: String, _ parameters: AshValue.Entries) async throws(AshError) -> [AshProblem] {
        let (_, verdict) = try await ashSend(validateEndpoint, action, parameters)
        // An empty list says that all is well, so a refusal without a reason has to throw.
        if !verdict.succeeded && verdict.problems.isEmpty { throw .refused([]) }
        return verdict.problems
    }
}`;
