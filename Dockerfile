FROM mcr.microsoft.com/dotnet/sdk:10.0.401-noble AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Twin.Cli --configuration Release --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0.12-noble
COPY --from=build /app /app

# A new volume takes its owner from this folder. APP_UID is the base image's unprivileged user.
RUN install --directory --owner "$APP_UID" /data
USER $APP_UID
WORKDIR /data
VOLUME /data

# Beyond loopback, the service also needs TWIN_Http__Username and TWIN_Http__Password.
ENV PATH=/app:$PATH TWIN_Store__Folder=/data TWIN_Http__ListenAddress=0.0.0.0 ASPNETCORE_HTTP_PORTS=
EXPOSE 8080
ENTRYPOINT ["twin"]
CMD ["run"]
