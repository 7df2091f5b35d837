---
# Written by the workflow: the files that a CODECHECK should find regenerated.
version: https://codecheck.org.uk/spec/config/1.0/
manifest:
  - file: results/comparison.csv
    comment: The verdict on every printed number
  - file: results/claims.csv
    comment: The verdict on every claim
{% for it in exhibits %}
  - file: {{ it.output }}
    comment: {{ (it.title ~ " (" ~ it.status|words ~ ")")|quoted }}
{% endfor %}
