import type { ClientNames, Dialect, WireNames } from "../../api/index";
import type { KotlinConfig } from "./settings";
import { stringLiteral } from "./syntax";
import { transport, type KeyLiteral } from "./transport";

const TIME_TYPES = ["Instant", "LocalDate", "LocalDateTime", "LocalTime"];

const IMPORTS = {
  "io.ktor.client": ["HttpClient"],
  "io.ktor.client.plugins": ["expectSuccess"],
  "io.ktor.client.request": ["header", "post", "setBody"],
  "io.ktor.client.statement": ["bodyAsText"],
  "io.ktor.http": ["ContentType", "isSuccess"],
  "io.ktor.http.content": ["TextContent"],
  "kotlin.jvm": ["JvmInline"],
  "kotlin.reflect": ["KClass"],
  "kotlinx.serialization": [
    "DeserializationStrategy",
    "KSerializer",
    "SerialName",
    "Serializable",
    "SerializationException",
  ],
  "kotlinx.serialization.descriptors": [
    "PrimitiveKind",
    "PrimitiveSerialDescriptor",
    "SerialDescriptor",
  ],
  "kotlinx.serialization.encoding": ["Decoder", "Encoder"],
  "kotlinx.serialization.json": [
    "Json",
    "JsonArray",
    "JsonContentPolymorphicSerializer",
    "JsonElement",
    "JsonNull",
    "JsonObject",
    "JsonPrimitive",
    "decodeFromJsonElement",
    "encodeToJsonElement",
    "jsonArray",
    "jsonObject",
    "jsonPrimitive",
  ],
};

export function imports({ javaTime }: KotlinConfig): string {
  const time = javaTime
    ? []
    : TIME_TYPES.map((name) =>
        name === "Instant" ? "kotlin.time.Instant" : `kotlinx.datetime.${name}`,
      );
  const others = Object.entries(IMPORTS).flatMap(([from, names]) =>
    names.map((name) => `${from}.${name}`),
  );
  return [...others, ...time]
    .sort()
    .map((name) => `import ${name}`)
    .join("\n");
}

/** Top-level names that a user's resource or action may not take, since Kotlin or the runtime has them. */
export const RESERVED_NAMES = [
  ...Object.values(IMPORTS).flat(),
  ...TIME_TYPES,
  ...`Any Array Boolean Byte Char Companion Deprecated Double DslMarker Enum Exception Float Function
  IllegalStateException Int List Long Map MutableList Nothing Number Pair Set Short String Suppress
  Throwable Unit AshDecimal AshDsl AshMoney AshPage Condition Field FieldSerializer Filter KeysetPage
  OffsetPage OrderedCondition PageRequest Reply RpcError RpcException RpcResult Selection Sort SortKey
  TextSerializer UnionSerializer WithMetadata InstantSerializer LocalDateSerializer LocalDateTimeSerializer
  LocalTimeSerializer AshDecimalSerializer ashCall ashDecode ashEncode ashJson ashObject emptyList
  emptyMap listOf mapOf mutableListOf`.split(/\s+/),
];

function javaTimeTypes(): string {
  return TIME_TYPES.map(
    (name) => `typealias ${name} = @Serializable(with = ${name}Serializer::class) java.time.${name}

object ${name}Serializer : TextSerializer<java.time.${name}>("${name}", { java.time.${name}.parse(it) })`,
  ).join("\n\n");
}

/** The code that every generated declaration shares. */
export function runtime(settings: KotlinConfig, { sent, received }: WireNames): string[] {
  const { dialect } = settings;
  const keysOf = (names: ClientNames) => (name: string) => stringLiteral(names.format(name));
  const errorKey: KeyLiteral =
    dialect.errors === "flat"
      ? (name) => stringLiteral(received.parameter(name))
      : keysOf(received);
  return [
    values(keysOf(received)),
    results(keysOf(sent), errorKey),
    builders(keysOf(sent), sent, dialect),
    transport(keysOf(received), dialect),
    ...(settings.javaTime ? [javaTimeTypes()] : []),
  ];
}

const values = (key: KeyLiteral) => `/**
 * A value that may be absent, which is not the same as null. In a record, absent means not
 * selected. In an input, it means leave as it is.
 */
@Serializable(with = FieldSerializer::class)
sealed interface Field<out T> {
    /** @throws IllegalStateException if the field is absent. */
    val value: T

    data class Present<out T>(override val value: T) : Field<T>

    data object Absent : Field<Nothing> {
        override val value: Nothing get() = throw IllegalStateException("This field was not selected.")
    }

    fun orNull(): T? = if (this is Present) value else null

    companion object {
        fun <T> of(value: T): Field<T> = Present(value)
    }
}

class FieldSerializer<T>(private val inner: KSerializer<T>) : KSerializer<Field<T>> {
    override val descriptor: SerialDescriptor get() = inner.descriptor
    override fun deserialize(decoder: Decoder): Field<T> = Field.Present(decoder.decodeSerializableValue(inner))
    override fun serialize(encoder: Encoder, value: Field<T>): Unit = encoder.encodeSerializableValue(inner, value.value)
}

/** A decimal, kept as its digits so that none is lost. */
@JvmInline
@Serializable(with = AshDecimalSerializer::class)
value class AshDecimal(val digits: String) {
    override fun toString(): String = digits
}

object AshDecimalSerializer : TextSerializer<AshDecimal>("AshDecimal", ::AshDecimal)

@Serializable
data class AshMoney(@SerialName(${key("amount")}) val amount: AshDecimal, @SerialName(${key("currency")}) val currency: String)

abstract class TextSerializer<T>(name: String, private val parse: (String) -> T) : KSerializer<T> {
    override val descriptor: SerialDescriptor = PrimitiveSerialDescriptor("ash.$name", PrimitiveKind.STRING)
    override fun serialize(encoder: Encoder, value: T): Unit = encoder.encodeString(value.toString())
    override fun deserialize(decoder: Decoder): T =
        parse(decoder.decodeSerializableValue(JsonElement.serializer()).jsonPrimitive.content)
}

/** A union goes over the wire as an object with one key, which names its member. */
internal abstract class UnionSerializer<T : kotlin.Any>(
    union: KClass<T>,
    private vararg val members: Pair<String, () -> DeserializationStrategy<T>>,
) : JsonContentPolymorphicSerializer<T>(union) {
    override fun selectDeserializer(element: JsonElement): DeserializationStrategy<T> {
        val member = members.find { it.first in element.jsonObject }
        return member?.second?.invoke() ?: throw SerializationException("No known member in $element")
    }
}`;

const results = (key: KeyLiteral, errorKey: KeyLiteral) => `sealed interface RpcResult<out T> {
    data class Success<out T>(val data: T) : RpcResult<T>

    data class Failure(val errors: List<RpcError>) : RpcResult<Nothing>

    fun getOrThrow(): T = when (this) {
        is Success -> data
        is Failure -> throw RpcException(errors)
    }
}

@Serializable
data class RpcError(
    @SerialName(${errorKey("type")}) val type: String? = null,
    /** May hold \`%{name}\` placeholders, whose values are in [vars]. */
    @SerialName(${errorKey("message")}) val message: String? = null,
    @SerialName(${errorKey("short_message")}) val shortMessage: String? = null,
    @SerialName(${errorKey("vars")}) val vars: Map<String, JsonElement> = emptyMap(),
    @SerialName(${errorKey("fields")}) val fields: List<String> = emptyList(),
    /** Names and list indexes. */
    @SerialName(${errorKey("path")}) val path: List<JsonPrimitive> = emptyList(),
    @SerialName(${errorKey("details")}) val details: JsonElement? = null,
)

class RpcException(val errors: List<RpcError>) : Exception(errors.joinToString { it.message ?: it.type.orEmpty() })

data class WithMetadata<out T, out M>(val data: T, val metadata: M)

/** A page of records. A read that was not paged comes back as one page that holds them all. */
data class AshPage<out T>(
    val results: List<T>,
    val hasMore: Boolean = false,
    val limit: Long? = null,
    val offset: Long? = null,
    val count: Long? = null,
    val previousPage: String? = null,
    val nextPage: String? = null,
)

sealed interface PageRequest {
    fun toJson(): JsonElement
}

data class OffsetPage(val limit: Long? = null, val offset: Long = 0, val count: Boolean? = null) : PageRequest {
    override fun toJson(): JsonElement =
        ashObject(${key("limit")} to ashEncode(limit), ${key("offset")} to ashEncode(offset), ${key("count")} to ashEncode(count))
}

data class KeysetPage(val limit: Long? = null, val after: String? = null, val before: String? = null, val count: Boolean? = null) : PageRequest {
    override fun toJson(): JsonElement =
        ashObject(${key("limit")} to ashEncode(limit), ${key("after")} to ashEncode(after), ${key("before")} to ashEncode(before), ${key("count")} to ashEncode(count))
}`;

const pick = (key: KeyLiteral, { selectsNested }: Dialect) =>
  selectsNested
    ? `    protected fun ashPick(name: String, nested: Selection? = null, args: Map<String, JsonElement>? = null) {
        val given = args?.filterValues { it != JsonNull }
        val detail = if (given == null) nested?.toJson() else ashObject(${key("args")} to JsonObject(given), ${key("fields")} to nested?.toJson())
        picked += if (detail == null) JsonPrimitive(name) else ashObject(name to detail)
    }`
    : `    /** This server raises on anything but a name, for which it sends the whole field. */
    @Suppress("UNUSED_PARAMETER")
    protected fun ashPick(name: String, nested: Selection? = null, args: Map<String, JsonElement>? = null) {
        picked += JsonPrimitive(name)
    }`;

const builders = (key: KeyLiteral, names: ClientNames, dialect: Dialect) => `@DslMarker
annotation class AshDsl

@AshDsl
abstract class Selection {
    private val picked = mutableListOf<JsonElement>()

${pick(key, dialect)}

    internal fun toJson(): JsonElement? = JsonArray(picked).takeIf { it.isNotEmpty() }
}

/** Conditions written one after another must all hold. */
@AshDsl
abstract class Filter<F : Filter<F>>(private val create: () -> F) {
    internal val ashClauses = mutableListOf<JsonElement>()

    fun anyOf(vararg choices: F.() -> Unit) {
        ashClauses += ashObject("${names.keyword("or")}" to JsonArray(choices.mapNotNull { create().also(it).toJson() }))
    }

    fun not(where: F.() -> Unit) {
        create().also(where).toJson()?.let { ashClauses += ashObject("${names.keyword("not")}" to JsonArray(listOf(it))) }
    }

    protected fun ashRelated(name: String, where: Filter<*>) {
        where.toJson()?.let { ashClauses += ashObject(name to it) }
    }

    internal fun toJson(): JsonElement? =
        if (ashClauses.size > 1) ashObject("${names.keyword("and")}" to JsonArray(ashClauses)) else ashClauses.firstOrNull()
}

open class Condition<T>(private val filter: Filter<*>, private val name: String, protected val encode: (T) -> JsonElement) {
    infix fun eq(value: T): Unit = add(${key("eq")}, encode(value))
    infix fun notEq(value: T): Unit = add(${key("not_eq")}, encode(value))
    infix fun isIn(values: List<T>): Unit = add(${key("in")}, JsonArray(values.map(encode)))
    fun isNil(expected: Boolean = true): Unit = add(${key("is_nil")}, JsonPrimitive(expected))

    protected fun add(operator: String, operand: JsonElement) {
        filter.ashClauses += ashObject(name to ashObject(operator to operand))
    }
}

class OrderedCondition<T>(filter: Filter<*>, name: String, encode: (T) -> JsonElement) : Condition<T>(filter, name, encode) {
    infix fun greaterThan(value: T): Unit = add(${key("greater_than")}, encode(value))
    infix fun greaterThanOrEqual(value: T): Unit = add(${key("greater_than_or_equal")}, encode(value))
    infix fun lessThan(value: T): Unit = add(${key("less_than")}, encode(value))
    infix fun lessThanOrEqual(value: T): Unit = add(${key("less_than_or_equal")}, encode(value))
}

@AshDsl
abstract class Sort {
    internal val ashKeys = mutableListOf<String>()

    internal fun toJson(): JsonElement? = if (ashKeys.isEmpty()) null else JsonPrimitive(ashKeys.joinToString(","))
}

class SortKey(private val sort: Sort, private val name: String) {
    fun ascending(nullsFirst: Boolean = false) {
        sort.ashKeys += if (nullsFirst) "++$name" else name
    }

    fun descending(nullsFirst: Boolean = true) {
        sort.ashKeys += if (nullsFirst) "-$name" else "--$name"
    }
}`;
