using Twin.Core.Telemetry;
using Twin.Scada.Options;
using Twin.Scada.Payloads;
using Twin.Scada.Sources;
using Twin.Scada.Topics;

namespace Twin.Scada.Tests;

/// <summary>The source that needs no name, reading payloads on one turbine's topic.</summary>
internal sealed class PayloadParser(ReadOptions options)
{
    private readonly SourceReader reader = new(new SourceOptions(null, Topic(TopicTemplate.Default), options), SourceMemory.Blank());

    public static TopicTemplate Topic(string text) =>
        TopicTemplate.TryParseFilter(text, out var template, out var problem) ? template : throw new ArgumentException(problem);

    public void Parse(ReadOnlySpan<byte> payload, List<Sample> samples, List<string> problems)
    {
        var result = reader.Read(
            new Message("wind/north/T1/telemetry", payload.ToArray(), options.Clock.GetUtcNow().ToUnixTimeMilliseconds()),
            new NameParts("north", "T1", null)
        );
        samples.AddRange(result.Samples.Select(record => record.Sample));
        problems.AddRange(result.Problems);
        Assert.DoesNotContain(problems, problem => problem.Contains("fault in Twin", StringComparison.Ordinal));
    }
}
