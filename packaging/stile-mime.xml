<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-stile-project">
    <comment>Stile project</comment>
    <comment xml:lang="pl">Projekt Stile</comment>
    <sub-class-of type="application/xml"/>
    <icon name="stile"/>
    <glob pattern="*.stile"/>
  </mime-type>
</mime-info>
