import io.ktor.client.HttpClient
import io.ktor.client.engine.cio.CIO
import io.ktor.client.plugins.defaultRequest
import kotlinx.coroutines.runBlocking

/** Runs a test against the `ash-lens mock` whose address is in an environment variable. */
fun against(mock: String, test: suspend (HttpClient) -> Unit): Unit =
    HttpClient(CIO) { defaultRequest { url(System.getenv(mock)) } }.use { runBlocking { test(it) } }
