<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>@ID@</id>
  <name>@NAME@</name>
  <summary>@SUMMARY@</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <developer_name>The @NAME@ authors</developer_name>
  <url type="homepage">@WEBSITE@</url>
  <description>
    <p>Pick a game and press Play. @NAME@ updates it, logs in and starts it, and can remember accounts in the system's keyring.</p>
    <p>It plays Toontown Rewritten, The Legend of Pirates Online, Corporate Clash and self-hosted servers. It is not affiliated with any game.</p>
  </description>
  <launchable type="desktop-id">@ID@.desktop</launchable>
  <provides>
    <binary>porthole</binary>
    <binary>porthole-cli</binary>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="@VERSION@" date="@DATE@"/>
  </releases>
</component>
