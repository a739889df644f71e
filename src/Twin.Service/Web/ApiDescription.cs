using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.Routing.Patterns;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using Twin.Core.Reports;

namespace Twin.Service.Web;

/// <summary>The body of every answer that is not a success.</summary>
internal sealed record ApiError(string Error);

/// <summary>A parameter of a route's query. A route takes those that it declares, and no others.</summary>
internal sealed record QueryParameter(string Name, string Description, JsonSchemaType Type = JsonSchemaType.String)
{
    private const string AtSite = "With no offset it is in the farm's SiteTimeZone, or else UTC.";

    public static QueryParameter From { get; } = new("from", $"A date or a time, which is included. {AtSite}");

    public static QueryParameter Until { get; } = new("until", $"A date or a time, which is not included. {AtSite}");

    public bool Required { get; init; }

    /// <summary>Those of a list of what has happened to turbines.</summary>
    public static QueryParameter[] Filters { get; } =
    [
        new("farm", "Only those of this farm."),
        new("turbine", "Only those of this turbine."),
        From,
        Until,
        new("category", "Only those of these categories, parted by commas."),
    ];

    public static QueryParameter Flag(string name, string description) => new(name, description, JsonSchemaType.Boolean);

    public static QueryParameter Limit(int? usual, int most) =>
        new(
            "limit",
            FormattableString.Invariant($"How many to list, up to {most}. Default: {(object?)usual ?? "all"}."),
            JsonSchemaType.Integer
        );
}

/// <summary>The OpenAPI description of /api. It follows from the routes and from the types that they give.</summary>
internal static class ApiDescription
{
    public const string Path = "/api/openapi.json";

    private const string JsonType = "application/json";

    /// <summary>Declares a route's answer and its query.</summary>
    public static RouteHandlerBuilder Gives<T>(this RouteHandlerBuilder route, string summary, params QueryParameter[] query) =>
        route.WithSummary(summary).WithMetadata([.. query]).Produces<T>();

    /// <summary>Declares a route's body, which it reads by itself.</summary>
    public static RouteHandlerBuilder Reads<T>(this RouteHandlerBuilder route) => route.WithMetadata(new Body(typeof(T)));

    public static IServiceCollection AddApiDescription(this IServiceCollection services) =>
        services
            .ConfigureHttpJsonOptions(json =>
            {
                json.SerializerOptions.PropertyNamingPolicy = ReportJson.Options.PropertyNamingPolicy;
                json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
                json.SerializerOptions.Converters.Add(ReportJson.Options.Converters.OfType<JsonStringEnumConverter>().Single());
            })
            .AddOpenApi(options =>
            {
                options.ShouldInclude = route => route.RelativePath?.StartsWith("api/", StringComparison.Ordinal) == true;
                options
                    .AddSchemaTransformer(DescribeTypeAsync)
                    .AddOperationTransformer(DescribeRouteAsync)
                    .AddDocumentTransformer(DescribeServiceAsync);
            });

    private static Task DescribeTypeAsync(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancellation)
    {
        if (context.JsonTypeInfo.Type == typeof(double))
        {
            schema.Type = JsonSchemaType.Number | JsonSchemaType.Null;
        }

        // An optional member is given as null or this schema, and null must fit only one of the two.
        if (schema.Enum is { Count: > 0 } members)
        {
            schema.Type = JsonSchemaType.String;
            schema.Enum = [.. members.Where(member => member is not null)];
        }

        if (context.JsonTypeInfo.Properties.Any(property => property.IsExtensionData))
        {
            schema.AdditionalProperties = new OpenApiSchema { Description = "A section that an analysis adds." };
        }

        return Task.CompletedTask;
    }

    private static async Task DescribeRouteAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellation
    )
    {
        async Task<Dictionary<string, OpenApiMediaType>> JsonOfAsync(Type type) =>
            new() { [JsonType] = new OpenApiMediaType { Schema = await context.GetOrCreateSchemaAsync(type, null, cancellation) } };

        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        var parameters = operation.Parameters ??= [];

        // A turbine's names are read from the raw path, and so are no arguments of the handler.
        foreach (
            var part in RoutePatternFactory
                .Parse(context.Description.RelativePath!)
                .Parameters.Where(part => !parameters.Any(known => known.Name == part.Name))
        )
        {
            parameters.Add(
                new OpenApiParameter
                {
                    Name = part.Name,
                    In = ParameterLocation.Path,
                    Required = true,
                    Schema = new OpenApiSchema { Type = JsonSchemaType.String },
                }
            );
        }

        foreach (var query in metadata.OfType<QueryParameter>())
        {
            parameters.Add(
                new OpenApiParameter
                {
                    Name = query.Name,
                    In = ParameterLocation.Query,
                    Description = query.Description,
                    Required = query.Required,
                    Schema = new OpenApiSchema { Type = query.Type },
                }
            );
        }

        if (metadata.OfType<Body>().FirstOrDefault() is { } body)
        {
            operation.RequestBody = new OpenApiRequestBody { Required = true, Content = await JsonOfAsync(body.Type) };
        }

        operation.Tags = null;
        operation.Responses ??= [];
        operation.Responses["default"] = new OpenApiResponse
        {
            Description = "Why the request was not carried out.",
            Content = await JsonOfAsync(typeof(ApiError)),
        };
    }

    private static Task DescribeServiceAsync(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken cancellation
    )
    {
        const string login = "login";
        document.Info = new OpenApiInfo
        {
            Title = "Twin",
            Version = typeof(ApiDescription).Assembly.GetName().Version!.ToString(3),
            Description =
                "Times in answers are UTC, and a figure that cannot be computed is null. "
                + $"A change may name its author in the header {AccessGuard.AuthorHeader}.",
        };

        // Relative to this document, so that it also holds behind a proxy that adds a prefix.
        document.Servers = [new OpenApiServer { Url = ".." }];
        document.Tags = null;
        document.AddComponent(
            login,
            new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "basic",
                Description = "Needed where Http:Password is set.",
            }
        );
        document.Security =
        [
            [],
            new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(login, document)] = [] },
        ];
        return Task.CompletedTask;
    }

    private sealed record Body(Type Type);
}
