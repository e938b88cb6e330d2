# Alone:         docker compose up -d
# With workers:  ANEMOSCOPE_REDIS_URL=redis://redis:6379/0 docker compose --profile workers up -d
# Settings go in a file called .env beside this one; docs/deployment.md lists them.

x-anemoscope: &anemoscope
  image: anemoscope
  build: .
  restart: unless-stopped
  init: true
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  volumes: ["data:/data"]
  environment:
    ANEMOSCOPE_ACCESS: ${ANEMOSCOPE_ACCESS:-users}
    ANEMOSCOPE_CACHE_MB: ${ANEMOSCOPE_CACHE_MB:-}
    ANEMOSCOPE_DEMO: ${ANEMOSCOPE_DEMO:-}
    ANEMOSCOPE_HOSTS: ${ANEMOSCOPE_HOSTS:-}
    ANEMOSCOPE_JOBS: ${ANEMOSCOPE_JOBS:-}
    ANEMOSCOPE_LOG_LEVEL: ${ANEMOSCOPE_LOG_LEVEL:-}
    ANEMOSCOPE_MAX_FILE_MB: ${ANEMOSCOPE_MAX_FILE_MB:-}
    ANEMOSCOPE_REDIS_URL: ${ANEMOSCOPE_REDIS_URL:-}
    ANEMOSCOPE_TRUSTED_PROXIES: ${ANEMOSCOPE_TRUSTED_PROXIES:-}
    ANEMOSCOPE_URL_PREFIX: ${ANEMOSCOPE_URL_PREFIX:-}
    ANEMOSCOPE_USER_HEADER: ${ANEMOSCOPE_USER_HEADER:-}

services:
  anemoscope:
    <<: *anemoscope
    ports: ["8050:8050"]

  worker:
    <<: *anemoscope
    profiles: [workers]
    command: [worker]
    depends_on: [redis]
    healthcheck: { disable: true }
    deploy: { replicas: 2 }

  redis:
    image: docker.io/library/redis:7-alpine
    profiles: [workers]
    restart: unless-stopped
    read_only: true
    user: redis
    # Nothing in it is worth keeping. Cached results can be evicted; the queue, which has no expiry, cannot.
    command: [redis-server, --save, "", --maxmemory, 1gb, --maxmemory-policy, volatile-lru]

volumes:
  data:
