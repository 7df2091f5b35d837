$schema: https://json-schema.org/draft/2020-12/schema
description: The settings of config/config.yaml
type: object
additionalProperties: false
properties:
  papers:
    type: array
    items: { type: string }
    default: []
  seed:
    type: integer
    minimum: 0
    default: 1984
  withheld:
    type: object
    additionalProperties:
      type: object
      additionalProperties: { type: string }
    default: {}
  studies:
    type: object
    additionalProperties: { type: object }
    default: {}
