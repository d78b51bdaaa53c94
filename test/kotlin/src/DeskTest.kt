import com.desk.ash.*
import kotlin.test.*
import kotlinx.datetime.LocalDate

class DeskTest {
    @Test
    fun `creates, reads, updates and destroys`() = against("DESK_MOCK") { client ->
        val input = OpenTicketInput(
            number = 1,
            subject = "Printer",
            body = "It jams.",
            dueOn = LocalDate(2026, 3, 10),
            site = AddressInput(line1 = "1 Mill Lane"),
            evidence = TicketEvidenceInput.AsErrorCode(402),
        )
        val id = openTicket(client, OpenTicketConfig(input, { id() })).getOrThrow().id.value
        val get = GetTicketConfig(GetTicketGetBy(id), { body(); dueOn(); site { line1() }; evidence { errorCode() }; headline(leadIn = "Re: ") })

        val ticket = getTicket(client, get).getOrThrow()
        assertEquals("1 Mill Lane", ticket.site.value?.line1?.value)
        assertEquals(TicketEvidence.AsErrorCode(402), ticket.evidence.value)
        assertEquals("Re: Printer", ticket.headline.value)
        assertEquals(Field.Absent, ticket.subject)
        assertFailsWith<IllegalStateException> { ticket.subject.value }

        editTicket(client, EditTicketConfig(id, EditTicketInput(body = Field.of(null)))).getOrThrow()
        val edited = getTicket(client, get).getOrThrow()
        assertEquals(Field.of(null), edited.body)
        assertEquals(LocalDate(2026, 3, 10), edited.dueOn.value)

        TicketRpc.delete(client, DeleteTicketConfig(id)).getOrThrow()
        assertEquals("not_found", assertIs<RpcResult.Failure>(getTicket(client, get)).errors.single().type)
    }

    @Test
    fun `filters, sorts and pages`() = against("DESK_MOCK") { client ->
        for (number in 11L..17L)
            openTicket(client, OpenTicketConfig(OpenTicketInput(number = number, subject = "Ticket $number", isUrgent = number != 15L))).getOrThrow()
        suspend fun page(request: PageRequest) = listTickets(
            client,
            ListTicketsConfig(
                fields = { number() },
                filter = { number greaterThan 10; isUrgent eq true; not { anyOf({ number eq 12 }, { status eq Status.SOLVED }) } },
                sort = { number.descending() },
                page = request,
            ),
        ).getOrThrow()

        val second = page(OffsetPage(limit = 2, offset = 2, count = true))
        assertEquals(listOf(14L, 13L), second.results.map { it.number.value })
        assertEquals(5L to true, second.count to second.hasMore)
        val last = page(KeysetPage(limit = 4, after = page(KeysetPage(limit = 4)).nextPage))
        assertEquals(listOf(11L) to false, last.results.map { it.number.value } to last.hasMore)
    }

    @Test
    fun `reports errors, from a call and from a validation`() = against("DESK_MOCK") { client ->
        val config = OpenTicketConfig(OpenTicketInput(number = 2, subject = "x"))
        for (result in listOf(openTicket(client, config), validateOpenTicket(client, config))) {
            val error = assertIs<RpcResult.Failure>(result).errors.single()
            assertEquals("invalid_attribute" to listOf("subject"), error.type to error.fields)
        }
        assertEquals("network_error", assertIs<RpcResult.Failure>(ping(client, endpoint = "/elsewhere")).errors.single().type)
    }

    @Test
    fun `keeps tenants apart`() = against("DESK_MOCK") { client ->
        writeNote(client, WriteNoteConfig(WriteNoteInput(text = "Renew"), tenant = "acme")).getOrThrow()
        val counts = listOf("acme", "globex").map { listNotes(client, ListNotesConfig({ text() }, tenant = it)).getOrThrow().results.size }
        assertEquals(listOf(1, 0), counts)
    }
}
