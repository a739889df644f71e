using System.Diagnostics.CodeAnalysis;

namespace Twin.Core;

internal static class InputGuard
{
    /// <summary>Refuses the user's input unless the condition holds. The message is always built, so keep this out of hot loops.</summary>
    public static void Require([DoesNotReturnIf(false)] bool condition, string message)
    {
        if (!condition)
        {
            throw new InputException(message);
        }
    }
}
