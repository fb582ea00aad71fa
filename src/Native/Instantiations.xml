<!-- Generic code that only reflection reaches, and that the compiler would otherwise leave out. -->
<Directives>
  <Application>
    <Assembly Name="FSharp.Core">
      <Type Name="Microsoft.FSharp.Core.PrintfImpl+Specializations`3[[Microsoft.FSharp.Core.Unit,FSharp.Core],[System.String,System.Private.CoreLib],[System.String,System.Private.CoreLib]]">
        <!-- Plotly.NET names its axes with sprintf "y%i". A format's first use takes one method, and its later uses the other. -->
        <Method Name="CaptureFinal1" Dynamic="Required">
          <GenericArgument Name="System.Int32,System.Private.CoreLib" />
        </Method>
        <Method Name="OneStepWithArg" Dynamic="Required">
          <GenericArgument Name="System.Int32,System.Private.CoreLib" />
        </Method>
        <!-- The ToString of a union or a record is sprintf "%+A". The code for Object serves every class. -->
        <Method Name="OneStepWithArg" Dynamic="Required">
          <GenericArgument Name="System.Object,System.Private.CoreLib" />
        </Method>
        <Method Name="CaptureFinal1" Dynamic="Required">
          <GenericArgument Name="System.Object,System.Private.CoreLib" />
        </Method>
      </Type>
      <Type Name="Microsoft.FSharp.Core.PrintfImpl+ObjectPrinter">
        <Method Name="GenericToString" Dynamic="Required">
          <GenericArgument Name="System.Object,System.Private.CoreLib" />
        </Method>
      </Type>
    </Assembly>
  </Application>
</Directives>
