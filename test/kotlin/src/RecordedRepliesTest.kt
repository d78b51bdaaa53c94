import com.desk.ash.*
import io.ktor.client.HttpClient
import io.ktor.client.engine.mock.MockEngine
import io.ktor.client.engine.mock.respond
import java.io.File
import kotlin.test.assertEquals
import kotlinx.coroutines.runBlocking
import kotlinx.serialization.json.*
import org.junit.jupiter.api.DynamicTest.dynamicTest
import org.junit.jupiter.api.TestFactory

/** Each reply of the real server is decoded by the client, written out again, and compared with itself. */
class RecordedRepliesTest {
    private inline fun <reified T> json(value: T): JsonElement = ashJson.encodeToJsonElement(value)

    private inline fun <reified T> data(result: RpcResult<T>): JsonObject = reply(json(result.getOrThrow()))

    private fun reply(data: JsonElement, metadata: JsonElement? = null) =
        JsonObject(listOfNotNull("data" to data, metadata?.let { "metadata" to it }).toMap())

    /** The recording tells a page from a list, and the client reads both as a page. */
    private inline fun <reified T> page(result: RpcResult<AshPage<T>>): JsonObject = with(result.getOrThrow()) {
        if (limit == null) return reply(json(results))
        val position = if (offset != null) mapOf("offset" to json(offset)) else mapOf("nextPage" to json(nextPage), "previousPage" to json(previousPage))
        reply(JsonObject(position + mapOf("results" to json(results), "hasMore" to json(hasMore), "limit" to json(limit), "count" to json(count))))
    }

    private inline fun <reified M> merged(result: RpcResult<List<WithMetadata<Ticket, M>>>): JsonObject =
        reply(JsonArray(result.getOrThrow().map { JsonObject(json(it.data).jsonObject + json(it.metadata).jsonObject) }))

    /** The engine does not read the request, so any valid one will do. */
    private suspend fun call(action: String, c: HttpClient): JsonObject = when (action) {
        "list_tickets" -> page(listTickets(c, ListTicketsConfig({})))
        "list_tickets_plain" -> page(listTicketsPlain(c, ListTicketsPlainConfig({})))
        "list_tickets_shallow" -> page(listTicketsShallow(c, ListTicketsShallowConfig({})))
        "list_tickets_quiet" -> page(listTicketsQuiet(c, ListTicketsQuietConfig({})))
        "page_tickets" -> page(pageTickets(c, PageTicketsConfig({})))
        "scroll_tickets" -> page(scrollTickets(c, ScrollTicketsConfig({})))
        "list_comments" -> page(listComments(c, ListCommentsConfig({})))
        "list_agents" -> page(listAgents(c, ListAgentsConfig({})))
        "list_notes" -> page(listNotes(c, ListNotesConfig({}, tenant = "")))
        "get_ticket" -> data(getTicket(c, GetTicketConfig(GetTicketGetBy(""), {})))
        "find_ticket" -> data(findTicket(c, FindTicketConfig(FindTicketGetBy(1), {})))
        "ticket_by_number" -> data(ticketByNumber(c, TicketByNumberConfig(TicketByNumberInput(1), {})))
        "search_tickets" -> data(searchTickets(c, SearchTicketsConfig(SearchTicketsInput(""), {})))
        "timed_tickets" -> merged(timedTickets(c, TimedTicketsConfig({})))
        "timed_tickets_limited" -> merged(timedTicketsLimited(c, TimedTicketsLimitedConfig({})))
        "timed_tickets_silent" -> data(timedTicketsSilent(c, TimedTicketsSilentConfig({})))
        "open_ticket" -> data(openTicket(c, OpenTicketConfig(OpenTicketInput(number = 1, subject = ""))))
        "open_audited_ticket" ->
            openAuditedTicket(c, OpenAuditedTicketConfig(OpenAuditedTicketInput(number = 1, subject = "")))
                .getOrThrow().let { reply(json(it.data), json(it.metadata)) }
        "edit_ticket" -> data(editTicket(c, EditTicketConfig("")))
        "edit_ticket_by_any" -> @Suppress("DEPRECATION") data(editTicketByAny(c, EditTicketByAnyConfig(EditTicketByAnyIdentity.ByUniqueNumber(1))))
        "solve_ticket" -> data(solveTicket(c, SolveTicketConfig("", SolveTicketInput(""))))
        "delete_ticket" -> data(deleteTicket(c, DeleteTicketConfig("")))
        "hire_agent" -> data(hireAgent(c, HireAgentConfig(HireAgentInput(displayName = "", email = ""))))
        "rename_agent" -> data(renameAgent(c, RenameAgentConfig(RenameAgentIdentity(""))))
        "add_comment" -> data(addComment(c, AddCommentConfig(AddCommentInput(text = "", position = 1, ticketId = ""))))
        "edit_comment" -> data(editComment(c, EditCommentConfig("")))
        "create_tag" -> data(createTag(c, CreateTagConfig(CreateTagInput(""))))
        "tag_ticket" -> data(tagTicket(c, TagTicketConfig(TagTicketInput(ticketId = "", tagId = ""))))
        "weigh_tag" -> data(weighTag(c, WeighTagConfig(WeighTagIdentity("", ""))))
        "untag_ticket" -> data(untagTicket(c, UntagTicketConfig(UntagTicketIdentity("", ""))))
        "write_note" -> data(writeNote(c, WriteNoteConfig(WriteNoteInput(text = ""), tenant = "")))
        "count_open_tickets" -> data(countOpenTickets(c))
        "agent_workload" -> data(agentWorkload(c, AgentWorkloadConfig(AgentWorkloadInput(""), {})))
        "daily_totals" -> data(dailyTotals(c, DailyTotalsConfig({})))
        "oldest_ticket" -> data(oldestTicket(c, OldestTicketConfig({})))
        "raw_report" -> data(rawReport(c))
        "ping" -> data(ping(c))
        else -> error("No call for $action")
    }

    /** Evens out what differs in spelling alone, and drops what a page only echoes from its request. */
    private fun normal(json: JsonElement): JsonElement = when (json) {
        is JsonObject -> JsonObject((if ("results" in json) json - setOf("type", "after", "before") else json - "success").mapValues { normal(it.value) })
        is JsonArray -> JsonArray(json.map(::normal))
        is JsonPrimitive -> when {
            !json.isString -> json.doubleOrNull?.let(::JsonPrimitive) ?: json
            else -> JsonPrimitive(json.content.replace(Regex("""(^|T)(\d\d:\d\d):00$"""), "$1$2"))
        }
    }

    @TestFactory
    fun replies() = File(System.getenv("RECORDING")).readLines()
        .map { Json.parseToJsonElement(it.replace(Regex(""""insertedAt": ?"<any>""""), """"insertedAt": "2026-03-01T09:15:00.123456Z"""")).jsonObject }
        .filter { it["endpoint"] == JsonPrimitive("run") && "quirk" !in it && it["response"]?.jsonObject?.get("success") == JsonPrimitive(true) }
        .also { check(it.size > 90) }
        .map { line ->
            dynamicTest(line.getValue("name").jsonPrimitive.content) {
                val recorded = line.getValue("response")
                val action = line.getValue("request").jsonObject.getValue("action").jsonPrimitive.content
                val decoded = HttpClient(MockEngine { respond(recorded.toString()) }).use { runBlocking { call(action, it) } }
                assertEquals(normal(recorded), normal(decoded))
            }
        }
}
