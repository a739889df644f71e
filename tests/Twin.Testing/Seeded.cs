using CsCheck;
using Xunit;

namespace Twin.Testing;

/// <summary>Checks a property on the same cases in every run. CsCheck's own seed fixes only the first case.</summary>
internal static class Seeded
{
    /// <summary>TWIN_TEST_ROUNDS multiplies the cases, for a longer search.</summary>
    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("TWIN_TEST_ROUNDS"), out var rounds) ? rounds : 1;

    public static void Check<T>(Gen<T> cases, int count, Action<T> property)
    {
        var random = new PCG(stream: 1, seed: 2024);
        for (var number = 0; number < count * Rounds; number++)
        {
            var value = cases.Generate(random, null, out _);
            try
            {
                property(value);
            }
            catch (Exception error)
            {
                Assert.Fail(
                    $"Case {number}: {(value is byte[] bytes ? Convert.ToBase64String(bytes) : CsCheck.Check.Print(value))}\n{error}"
                );
            }
        }
    }
}
