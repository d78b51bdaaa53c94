import com.kiosk.ash.*
import io.ktor.client.HttpClient
import io.ktor.client.engine.mock.MockEngine
import io.ktor.client.engine.mock.respond
import io.ktor.http.content.TextContent
import java.io.File
import kotlin.test.*
import kotlinx.coroutines.runBlocking
import kotlinx.datetime.LocalDate
import kotlinx.serialization.json.*
import org.junit.jupiter.api.DynamicTest.dynamicTest
import org.junit.jupiter.api.TestFactory

/** The client against each recorded reply of ash_kotlin_multiplatform 0.1.3. */
class KotlinServerTest {
    private var sent = JsonObject(emptyMap())

    private fun errors(result: RpcResult<*>) = assertIs<RpcResult.Failure>(result).errors.map { it.type to it.fields }

    private fun maker(name: String = "Oaty") = AddMakerConfig(AddMakerInput(id = 1, tradeName = name))

    private val badName = listOf("validation_error" to listOf("tradeName"))

    private val cases: Map<String, suspend (HttpClient) -> Unit> = mapOf(
        "an empty list" to { assertEquals(emptyList(), listMakers(it, ListMakersConfig({ id() })).getOrThrow().results) },
        "create" to {
            val expected = Maker(id = Field.of(1), tradeName = Field.of("Oaty"), foundedOn = Field.of(LocalDate(1999, 4, 1)))
            assertEquals(expected, addMaker(it, maker()).getOrThrow())
        },
        "create with no fields" to {
            val saved = addMaker(it, maker()).getOrThrow()
            assertEquals(listOf(Field.of(false), Field.of(null)), listOf(saved.isOrganic, saved.foundedOn))
        },
        "a mapped name in the input" to {
            val result = addMaker(it, AddMakerConfig(AddMakerInput(id = 3, tradeName = "Leafy", isOrganic = Field.of(true))))
            assertEquals(listOf("validation_error" to emptyList()), errors(result))
            assertEquals(setOf("id", "tradeName", "organic?"), sent.getValue("input").jsonObject.keys)
        },
        "a mapped name in the selection" to {
            assertEquals(Field.Absent, listMakers(it, ListMakersConfig({ isOrganic() })).getOrThrow().results.single().isOrganic)
            assertEquals("""["organic?"]""", sent["fields"].toString())
        },
        "a required input is missing" to { assertEquals(badName, errors(addMaker(it, maker()))) },
        "a constraint fails" to { assertEquals(badName, errors(addMaker(it, maker("X")))) },
        "validating good input" to { assertEquals(RpcResult.Success(Unit), validateAddMaker(it, maker())) },
        "validating bad input" to { assertEquals(badName, errors(validateAddMaker(it, maker("X")))) },
        "create with metadata" to {
            val (saved, metadata) = addNotedMaker(it, AddNotedMakerConfig(AddNotedMakerInput(5, "Noted"))).getOrThrow()
            assertEquals(5L to "<any>", saved.id.value to metadata.receipt)
        },
        "a decimal" to { assertEquals(AshDecimal("12.50"), placeOrder(it, PlaceOrderConfig(PlaceOrderInput(1))).getOrThrow().total.value) },
        "a filter and a sort" to {
            val page = listMakers(it, ListMakersConfig({ tradeName() }, { id lessThan 3 }, { tradeName.descending() })).getOrThrow()
            assertEquals(listOf("Oaty", "Nutty"), page.results.map { one -> one.tradeName.value })
            assertEquals(listOf("""{"id":{"lessThan":3}}""", "\"-tradeName\""), listOf(sent["filter"], sent["sort"]).map(Any?::toString))
        },
        "a page" to {
            val page = pageMakers(it, PageMakersConfig({ id() }, page = OffsetPage(1, 1, true))).getOrThrow()
            assertEquals(AshPage(listOf(Maker(id = Field.of(2))), hasMore = true, limit = 1, offset = 1, count = 3), page)
        },
        "a calculation and an aggregate" to {
            @Suppress("DEPRECATION")
            val page = listMakers(it, ListMakersConfig({ id(); greeting(); orderCount() })).getOrThrow()
            assertEquals(listOf(Maker(id = Field.of(1))), page.results)
        },
        "a nested selection" to {
            assertEquals("network_error", errors(listOrders(it, ListOrdersConfig({ id(); maker { tradeName() } }))).single().first)
            assertEquals("""["id","maker"]""", sent["fields"].toString())
        },
        "update" to { assertEquals("Nuttier", editMaker(it, EditMakerConfig(2)).getOrThrow().tradeName.value) },
        "update of a missing record" to { assertEquals(listOf("not_found" to emptyList()), errors(editMaker(it, EditMakerConfig(99)))) },
        "destroy" to { assertEquals(RpcResult.Success(Unit), dropMaker(it, DropMakerConfig(2))) },
        "an unknown action" to { assertEquals(listOf("action_not_found" to emptyList()), errors(dropMaker(it, DropMakerConfig(2)))) },
    )

    @TestFactory
    fun replies() = File(System.getenv("KOTLIN_RECORDING")).readLines().map { Json.parseToJsonElement(it).jsonObject }.map { line ->
        val (name, reply) = line.getValue("name").jsonPrimitive.content to line.getValue("response").jsonObject
        dynamicTest(name) {
            val engine = MockEngine { request ->
                sent = Json.parseToJsonElement((request.body as TextContent).text).jsonObject
                respond(reply.toString(), io.ktor.http.HttpStatusCode.fromValue(if ("raised" in reply) 500 else 200))
            }
            HttpClient(engine).use { runBlocking { cases.getValue(name)(it) } }
        }
    }

    @Test
    fun `a mapped field and a relationship go there and back through the mock`() = against("KIOSK_MOCK") { client ->
        addMaker(client, AddMakerConfig(AddMakerInput(id = 7, tradeName = "Leafy", isOrganic = Field.of(true)))).getOrThrow()
        placeOrder(client, PlaceOrderConfig(PlaceOrderInput(1, makerId = 7))).getOrThrow()
        val order = listOrders(client, ListOrdersConfig({ maker { isOrganic() } })).getOrThrow().results.single()
        assertEquals(true, order.maker.value?.isOrganic?.value)
        assertEquals(badName, errors(validateAddMaker(client, maker("X"))))
    }
}
