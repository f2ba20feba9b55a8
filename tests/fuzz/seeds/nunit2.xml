<test-results><test-suite name="C:\b\Shop.dll" success="False"><results><test-suite name="Pay" result="Failure"><results>
<test-case name="Shop.Pay.Rounds" executed="True" success="False"/><test-case name="Shop.Pay.Old" executed="False"/>
<test-case name="Shop.Pay.Waits" executed="True" result="Inconclusive" success="False"/><test-case name="Shop.Pay.Adds" result="Success"/>
</results></test-suite></results></test-suite></test-results>
