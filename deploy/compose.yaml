# Copy this file to the folder that holds your regroup.yaml, and run: docker compose up -d
services:
  regroup:
    image: regroup
    restart: unless-stopped
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    environment: [GITHUB_TOKEN]   # for {env: GITHUB_TOKEN}
    secrets: [chat-url]           # for {credential: chat-url}
    volumes:
      - ./regroup.yaml:/etc/regroup/regroup.yaml:ro
      - data:/var/lib/regroup
    # ports: ["127.0.0.1:9479:9479"]   # with "listen: 0.0.0.0:9479" and an access_token

secrets:
  chat-url: {file: ./chat-url}    # the container's user, 9479, must be able to read it

volumes:
  data:
