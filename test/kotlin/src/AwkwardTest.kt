import com.`in`.awkward.*
import kotlin.test.Test
import kotlin.test.assertEquals

class AwkwardTest {
    @Test
    fun `awkward names, long numbers and java time go there and back whole`() = against("AWKWARD_MOCK") { client ->
        val input = CreateListInput(
            `when` = java.time.Instant.parse("2026-03-01T09:15:00.123456Z"),
            `class` = BooleanType.VALUE_1ST,
            `fun` = Long.MIN_VALUE + 1,
            price = AshDecimal("12345678901234567890.123456789012345678900"),
            copy = java.time.LocalTime.of(9, 0),
            `is` = ListIsInput.AsList(listOf(FieldInput(value = "\${x} \" */"))),
        )
        val saved = createList(
            client,
            CreateListConfig(input, { `when`(); `class`(); `fun`(); price(); copy(); `is` { list { value(); `this`() } }; `return`(`in` = "it") }),
        ).getOrThrow()

        assertEquals(
            listOf(input.`when`, input.`class`, input.`fun`, input.price, input.copy, "it"),
            listOf(saved.`when`, saved.`class`, saved.`fun`, saved.price, saved.copy, saved.`return`).map { it.value },
        )
        assertEquals(ListIs.AsList(listOf(FieldRecord(Field.of("\${x} \" */"), Field.of(1)))), saved.`is`.value)
    }
}
