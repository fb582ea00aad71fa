/// Plotly.NET's objects as JSON. Its own serialiser works by reflection, which native code cannot do.
module internal Spectral.Kernels.Plots.ChartJson

open System
open System.Collections
open System.Globalization
open System.IO
open System.Text
open System.Text.Encodings.Web
open System.Text.Json
open DynamicObj
open Plotly.NET

let rec private writeValue (json: Utf8JsonWriter) (value: obj) : unit =
    match value with
    | :? string as text -> json.WriteStringValue text
    | :? bool as flag -> json.WriteBooleanValue flag
    | :? int as number -> json.WriteNumberValue number
    | :? float as number when Double.IsFinite number -> json.WriteNumberValue number
    // JSON has no such numbers, and Plotly leaves a gap for their names.
    | :? float as number -> json.WriteStringValue(number.ToString CultureInfo.InvariantCulture)
    | :? Color as colour -> writeValue json colour.Value
    | :? DynamicObj as parent ->
        json.WriteStartObject()

        match parent with
        | :? Trace as trace -> json.WriteString("type", trace.``type``)
        | _ -> ()

        for property in parent.Properties do
            json.WritePropertyName property.Key
            writeValue json property.Value

        json.WriteEndObject()
    | :? IEnumerable as items ->
        json.WriteStartArray()

        for item in items do
            writeValue json item

        json.WriteEndArray()
    | _ -> invalidOp $"A figure holds a {value.GetType().Name}, which has no form in JSON."

/// The text is not safe inside HTML as it stands.
let write (traces: Trace list) (layout: Layout) : string =
    let figure = DynamicObj()
    figure.Properties["data"] <- traces
    figure.Properties["layout"] <- layout
    use bytes = new MemoryStream()
    use json = new Utf8JsonWriter(bytes, JsonWriterOptions(Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping))
    writeValue json figure
    json.Flush()
    Encoding.UTF8.GetString(bytes.ToArray())
