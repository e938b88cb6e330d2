# Any Debian-like image with Python 3.11 or later, and its venv module.
ARG BASE=docker.io/library/python:3.11-slim-bookworm

FROM ${BASE} AS build
RUN python3 -m venv /opt/anemoscope
COPY requirements.txt /source/
RUN /opt/anemoscope/bin/pip install --no-cache-dir --quiet -r /source/requirements.txt
COPY . /source
RUN /opt/anemoscope/bin/pip install --no-cache-dir --quiet --no-deps /source
# numba trusts its cache by the time of each source file, which an image keeps only to the second.
RUN find /opt/anemoscope/lib/python3*/site-packages/analytics -name '*.py' -exec touch -d @1700000000 {} + \
 && /opt/anemoscope/bin/python -m compileall -q /opt/anemoscope/lib/python3*/site-packages/analytics \
 && build=$(cat /proc/sys/kernel/random/uuid) \
 && NUMBA_CACHE_DIR=/opt/kernels/$build /opt/anemoscope/bin/python -c \
    "from workspace.server.kernels import compile_kernels; compile_kernels()" \
 && chmod -R a+rX /opt/kernels

FROM ${BASE}
RUN useradd --uid 10001 --no-create-home --home-dir /data anemoscope && install -d -o anemoscope -g anemoscope /data
COPY --from=build /opt/anemoscope /opt/anemoscope
COPY --from=build /opt/kernels /opt/kernels
COPY docker/entrypoint /usr/local/bin/anemoscope
ENV ANEMOSCOPE_DATA_DIR=/data ANEMOSCOPE_ACCESS=users PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8050
HEALTHCHECK --start-period=90s CMD ["python3", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8050, timeout=10); c.request('GET', '/healthz'); exit(c.getresponse().status != 200)"]
ENTRYPOINT ["anemoscope"]
CMD ["serve", "--host", "0.0.0.0"]
