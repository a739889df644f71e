using Polly;
using Polly.Retry;

namespace Twin.Service.Health;

internal static class Retry
{
    /// <summary>
    /// Tries again without end, since giving up would lose data. The delay doubles up to a few seconds by default, so that the
    /// service is back soon after its peer. A peer that names a time gets that.
    /// </summary>
    public static ResiliencePipeline Forever(Func<Exception, bool> canPass, Action<Exception> report, TimeSpan? longestPause = null) =>
        new ResiliencePipelineBuilder()
            .AddRetry(
                new RetryStrategyOptions
                {
                    ShouldHandle = attempt =>
                        ValueTask.FromResult(
                            attempt.Outcome.Exception is { } error
                                && !attempt.Context.CancellationToken.IsCancellationRequested
                                && canPass(error)
                        ),
                    MaxRetryAttempts = int.MaxValue,
                    BackoffType = DelayBackoffType.Exponential,
                    Delay = TimeSpan.FromMilliseconds(200),
                    MaxDelay = longestPause ?? TimeSpan.FromSeconds(5),
                    UseJitter = true,
                    DelayGenerator = attempt => ValueTask.FromResult((attempt.Outcome.Exception as PeerException)?.RetryAfter),
                    OnRetry = attempt =>
                    {
                        report(attempt.Outcome.Exception!);
                        return default;
                    },
                }
            )
            .Build();
}
