import type { Dialect } from "../../api/index";

/** Gives the string literal for one of the protocol's keys. */
export type KeyLiteral = (name: string) => string;

const plainOutcome = (
  key: KeyLiteral,
) => `    if (body[${key("success")}] == JsonPrimitive(true)) return RpcResult.Success(read(Reply(body)))
    return RpcResult.Failure(ashDecode(body[${key("errors")}] ?: JsonArray(emptyList())))`;

const outcomeWithVerdict = (
  key: KeyLiteral,
) => `    // A validation succeeds whenever it ran, so its verdict counts too.
    val succeeded = (body["success"] ?: body[${key("success")}]) == JsonPrimitive(true)
    if (succeeded && body["valid"] != JsonPrimitive(false)) return RpcResult.Success(read(Reply(body)))
    val errors = (body["errors"] ?: body[${key("errors")}])?.jsonArray.orEmpty().map { json ->
        val error = ashDecode<RpcError>(json)
        val named = ashDecode<String?>(json.jsonObject["field"] ?: JsonNull)?.split(", ")
        error.copy(fields = error.fields.ifEmpty { named.orEmpty() })
    }
    return RpcResult.Failure(errors)`;

export const transport = (
  key: KeyLiteral,
  dialect: Dialect,
) => `/** How this client reads and writes JSON. Absent fields and defaults are left out. */
val ashJson: Json = Json {
    ignoreUnknownKeys = true
    coerceInputValues = true
}

private inline fun <reified T> ashEncode(value: T): JsonElement = ashJson.encodeToJsonElement(value)

private inline fun <reified T> ashDecode(json: JsonElement): T = ashJson.decodeFromJsonElement(json)

private fun ashObject(vararg entries: Pair<String, JsonElement?>): JsonObject =
    JsonObject(entries.mapNotNull { (key, value) -> if (value == null || value == JsonNull) null else key to value }.toMap())

private class Reply(body: JsonObject) {
    val data: JsonElement = body[${key("data")}] ?: JsonNull
    val metadata: JsonElement = body[${key("metadata")}] ?: ashObject()${dialect.nestsMetadata ? "\n    val inner: Reply get() = Reply(data.jsonObject)" : ""}

    fun <T> one(read: (JsonElement) -> T): T = read(data)

    fun <T> oneOrNull(read: (JsonElement) -> T): T? = if (data == JsonNull) null else read(data)

    fun <T> list(read: (JsonElement) -> T): List<T> = data.jsonArray.map(read)

    fun <T> page(read: (JsonElement) -> T): AshPage<T> {
        val page = data as? JsonObject ?: return AshPage(list(read))
        fun part(key: String) = page[key] ?: JsonNull
        return AshPage(
            results = part(${key("results")}).jsonArray.map(read),
            hasMore = ashDecode<Boolean?>(part(${key("has_more")})) ?: false,
            limit = ashDecode(part(${key("limit")})),
            offset = ashDecode(part(${key("offset")})),
            count = ashDecode(part(${key("count")})),
            previousPage = ashDecode(part(${key("previous_page")})),
            nextPage = ashDecode(part(${key("next_page")})),
        )
    }
}

private suspend fun <T> ashCall(
    client: HttpClient,
    endpoint: String,
    extraHeaders: Map<String, String>,
    vararg request: Pair<String, JsonElement?>,
    read: (Reply) -> T,
): RpcResult<T> {
    val response = client.post(endpoint) {
        expectSuccess = false
        for ((name, value) in extraHeaders) header(name, value)
        setBody(TextContent(ashObject(*request).toString(), ContentType.Application.Json))
    }
    if (!response.status.isSuccess()) {
        val status = mapOf("statusCode" to JsonPrimitive(response.status.value))
        return RpcResult.Failure(listOf(RpcError("network_error", "The server answered \${response.status}", "Network error", status)))
    }
    val body = ashJson.parseToJsonElement(response.bodyAsText()).jsonObject
${(dialect.validatesWithVerdict ? outcomeWithVerdict : plainOutcome)(key)}
}`;
