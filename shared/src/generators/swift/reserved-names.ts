const words = (text: string) => text.split(/\s+/);

const SWIFT =
  words(`Actor Any AnyObject Array Bool CancellationError CaseIterable Character Clock Codable CodingKey CodingKeys
  Collection Comparable CustomStringConvertible Decodable Decoder DecodingError Dictionary Double Duration Encodable Encoder Equatable Error
  ExpressibleByArrayLiteral ExpressibleByBooleanLiteral ExpressibleByDictionaryLiteral ExpressibleByFloatLiteral
  ExpressibleByExtendedGraphemeClusterLiteral ExpressibleByUnicodeScalarLiteral ExpressibleByIntegerLiteral ExpressibleByStringLiteral Float Hashable Hasher Identifiable Int Int64 KeyedDecodingContainer
  KeyedEncodingContainer LosslessStringConvertible MainActor Never Optional Protocol Range RawRepresentable RawValue AllCases Result Self
  Sendable Sequence Set String Substring Swift Task TaskGroup Type Void`);

const FOUNDATION =
  words(`Bundle Calendar Data Date Decimal Foundation FoundationNetworking HTTPURLResponse JSONDecoder JSONEncoder Locale
  LocalizedError Measurement Notification Operation Process Progress Stream Thread Timer TimeZone Unit URL URLError URLRequest URLSession UTF8 UUID`);

/** A generated type with one of these names would hide SwiftUI's type from the whole app. */
const SWIFT_UI =
  words(`App Binding Button Color Environment Font Form Group Image Label Link List Menu Observation Path Scene Section Shape State
  Tab Table Text Toggle View`);

const OWN =
  words(`AshClient AshDate AshDecimal AshEnum AshError AshField AshFilter AshJSON AshKey AshKeysetPaging AshLocalDateTime AshMayBeAbsent AshModel
  AshMoney AshNonisolated AshNullable AshOffsetPaging AshOrder AshOrderedTest AshPage AshPagesByKeyset AshPagesByOffset AshPaging AshProblem AshReply
  AshRequestPart AshSelection AshSort AshTest AshTesting AshText AshTextTest AshTime AshTransport AshUnionMember AshURLSessionTransport AshValue AshVerdict
  AshWithMetadata`);

/** Members of `AshClient`, where every action has its method. */
const CLIENT =
  words(`self init baseURL headers transport runEndpoint validateEndpoint ashData ashDataAndMetadata ashMetadata ashPerform ashRun
  ashSend ashValidate`);

/** Names that a user's resource, type or action may not take. */
export const RESERVED_NAMES = [...SWIFT, ...FOUNDATION, ...SWIFT_UI, ...OWN, ...CLIENT];
