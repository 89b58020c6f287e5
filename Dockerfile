FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

# Debian and not Alpine: the embedded Postgres needs glibc.
FROM node:24-bookworm-slim
ENV NODE_ENV=production QSTABLE_HOST=0.0.0.0 QSTABLE_DATA_DIR=/data
WORKDIR /app
COPY --from=build /app/package.json /app/schema.graphql ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/examples examples
RUN install -d -o node -g node -m 700 /data
# The embedded database, which is used when DATABASE_URL is not set.
VOLUME /data
USER node
EXPOSE 4000
ENTRYPOINT ["node", "dist/cli/main.js"]
CMD ["serve"]
