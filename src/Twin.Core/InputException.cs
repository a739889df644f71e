namespace Twin.Core;

/// <summary>
/// Input or usage that cannot be worked with. The message is written for the user: it names the cause and, where there
/// is one, the remedy. Commands print it and exit with status 2.
/// </summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
